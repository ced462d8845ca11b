using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Members of the base library that concurrent code leans on, and that touch no shared memory.</summary>
static class SystemModels
{
    public static Dictionary<string, Model> All { get; } = new()
    {
        ["System.Array.Length"] = Length,
        ["System.Array.LongLength"] = Length,
        ["System.Nullable..ctor"] = call => call.Result(new MakeStruct([Emitter.Truth(true), call.Values[0]])),
        ["System.Nullable.HasValue"] = call => call.Emitter.Member(call.Source, call.Receiver(), 0),
        ["System.Nullable.Value"] = call => call.Emitter.Unwrap(call.Source, call.Receiver()),
        ["System.Nullable.GetValueOrDefault"] = ValueOrDefault,
        ["System.Object.ReferenceEquals"] = call => call.Result(new Binary(Operator.Equal, call.Values[0], call.Values[1])),
        ["System.Math.Min"] = call => call.Result(new Choice(call.Test(Operator.Less, call.Values[0], call.Values[1]), call.Values[0], call.Values[1])),
        ["System.Math.Max"] = call => call.Result(new Choice(call.Test(Operator.Less, call.Values[0], call.Values[1]), call.Values[1], call.Values[0])),
        ["System.Numerics.BitOperations.IsPow2"] = IsPowerOfTwo,
        ["System.Environment.ProcessorCount"] = Positive,
        ["System.Environment.CurrentManagedThreadId"] = Positive,
        ["System.Environment.TickCount"] = call => call.Harmless(),
        ["System.Environment.TickCount64"] = call => call.Harmless(),
        ["System.Diagnostics.Stopwatch.GetTimestamp"] = call => call.Harmless(),
        ["System.GC.KeepAlive"] = call => call.Harmless(),
        ["System.GC.SuppressFinalize"] = call => call.Harmless(),
        ["System.Runtime.CompilerServices.RuntimeHelpers.IsReferenceOrContainsReferences"] = call => call.Harmless(),
        ["System.Diagnostics.Debug.Assert"] = call => call.Emit(new Assert(call.About, call.Values[0])),
        ["System.ArgumentNullException.ThrowIfNull"] = call => call.ThrowIf(call.Emitter.IsNull(call.Source, call.Values[0], call.Argument(0).Type)),
        ["System.ObjectDisposedException.ThrowIf"] = call => call.ThrowIf(call.Values[0]),
        ["System.ArgumentOutOfRangeException.ThrowIfZero"] = call => call.ThrowIf(call.Test(Operator.Equal, call.Values[0], Zero(call))),
        ["System.ArgumentOutOfRangeException.ThrowIfNegative"] = call => call.ThrowIf(call.Test(Operator.Less, call.Values[0], Zero(call))),
        ["System.ArgumentOutOfRangeException.ThrowIfNegativeOrZero"] = call => call.ThrowIf(call.Test(Operator.AtMost, call.Values[0], Zero(call))),
        ["System.ArgumentOutOfRangeException.ThrowIfEqual"] = call => call.ThrowIf(call.Test(Operator.Equal, call.Values[0], call.Values[1])),
        ["System.ArgumentOutOfRangeException.ThrowIfNotEqual"] = call => call.ThrowIf(call.Test(Operator.NotEqual, call.Values[0], call.Values[1])),
        ["System.ArgumentOutOfRangeException.ThrowIfLessThan"] = call => call.ThrowIf(call.Test(Operator.Less, call.Values[0], call.Values[1])),
        ["System.ArgumentOutOfRangeException.ThrowIfLessThanOrEqual"] = call => call.ThrowIf(call.Test(Operator.AtMost, call.Values[0], call.Values[1])),
        ["System.ArgumentOutOfRangeException.ThrowIfGreaterThan"] = call => call.ThrowIf(call.Test(Operator.Less, call.Values[1], call.Values[0])),
        ["System.ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual"] = call => call.ThrowIf(call.Test(Operator.AtMost, call.Values[1], call.Values[0])),
    };

    static Constant Zero(LibraryCall call) => Emitter.Number(call.Values[0].Type, 0);

    static Local Length(LibraryCall call) => call.Instance?.Type is IArrayTypeSymbol { IsSZArray: true }
        ? call.Result(new Length(call.Receiver()))
        : throw NotModelledException.For(call.Source, "an array of several dimensions");

    static Local ValueOrDefault(LibraryCall call)
    {
        Operand nullable = call.Receiver();
        Local value = call.Emitter.Member(call.Source, nullable, 1);
        return call.Result(new Choice(call.Emitter.Member(call.Source, nullable, 0), value, call.Values is [var fallback] ? fallback : new DefaultValue(value.Type)));
    }

    static Operand IsPowerOfTwo(LibraryCall call)
    {
        var type = (IntegerType)call.Values[0].Type;
        return Enumerable.Range(0, type.IsSigned ? type.Bits - 1 : type.Bits).Aggregate<int, Operand>(Emitter.Truth(false), (found, bit) =>
            call.Emitter.Test(call.Source, Operator.Or, found, call.Test(Operator.Equal, call.Values[0], Emitter.Number(type, System.Numerics.BigInteger.One << bit))));
    }

    static Local Positive(LibraryCall call)
    {
        Operand any = call.Result(new Arbitrary()), one = Emitter.Number(any.Type, 1);
        return call.Result(new Choice(call.Test(Operator.Less, any, one), one, any));
    }
}
