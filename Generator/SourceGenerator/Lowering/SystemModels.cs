using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Members of the base library that concurrent code leans on, and that touch no shared memory.</summary>
static class SystemModels
{
    public static Dictionary<string, Model> All { get; } =
        new()
        {
            ["System.Array.Length"] = Length,
            ["System.Array.LongLength"] = Length,
            ["System.Nullable..ctor"] = call => call.Result(new MakeStruct([Emitter.Truth(true), call.Values[0]])),
            ["System.Nullable.HasValue"] = call => call.Emitter.Member(call.Source, call.Receiver(), 0),
            ["System.Nullable.Value"] = call => call.Emitter.Unwrap(call.Source, call.Receiver()),
            ["System.Nullable.GetValueOrDefault"] = ValueOrDefault,
            ["System.Object.ReferenceEquals"] = call =>
                call.Result(new Binary(Operator.Equal, call.Values[0], call.Values[1])),
            ["System.Math.Min"] = call =>
                call.Result(
                    new Choice(call.Test(Operator.Less, call.Values[0], call.Values[1]), call.Values[0], call.Values[1])
                ),
            ["System.Math.Max"] = call =>
                call.Result(
                    new Choice(call.Test(Operator.Less, call.Values[0], call.Values[1]), call.Values[1], call.Values[0])
                ),
            ["System.Numerics.BitOperations.IsPow2"] = call => IsPowerOfTwo(call, call.Values[0]),
            ["System.Numerics.BitOperations.RoundUpToPowerOf2"] = RoundUp,
            ["System.Math.Clamp"] = Clamp,
            ["System.Enum.HasFlag"] = HasFlag,
            ["System.Array.Fill"] = Fill,
            ["System.Object.GetType"] = Describe,
            ["System.Reflection.MemberInfo.Name"] = Describe,
            ["System.Environment.ProcessorCount"] = call => call.AtLeast(1),
            ["System.Environment.TickCount"] = call => call.Harmless(),
            ["System.Environment.TickCount64"] = call => call.Harmless(),
            ["System.Diagnostics.Stopwatch.GetTimestamp"] = call => call.Harmless(),
            ["System.GC.KeepAlive"] = call => call.Harmless(),
            ["System.GC.SuppressFinalize"] = call => call.Harmless(),
            ["System.Runtime.CompilerServices.RuntimeHelpers.IsReferenceOrContainsReferences"] = call =>
                call.Harmless(),
            ["System.Diagnostics.Debug.Assert"] = call => call.Emit(new Assert(call.About, call.Values[0])),
            ["System.Diagnostics.Debug.Fail"] = call => call.Emit(new Assert(call.About, Emitter.Truth(false))),
            ["System.Runtime.CompilerServices.Unsafe.AsPointer"] = AsPointer,
            ["System.ArgumentNullException.ThrowIfNull"] = call =>
                call.ThrowIf(call.Emitter.IsNull(call.Source, call.Values[0], call.Argument(0).Type)),
            ["System.ObjectDisposedException.ThrowIf"] = call => call.ThrowIf(call.Values[0]),
            ["System.ArgumentOutOfRangeException.ThrowIfZero"] = call =>
                call.ThrowIf(call.Test(Operator.Equal, call.Values[0], Zero(call))),
            ["System.ArgumentOutOfRangeException.ThrowIfNegative"] = call =>
                call.ThrowIf(call.Test(Operator.Less, call.Values[0], Zero(call))),
            ["System.ArgumentOutOfRangeException.ThrowIfNegativeOrZero"] = call =>
                call.ThrowIf(call.Test(Operator.AtMost, call.Values[0], Zero(call))),
            ["System.ArgumentOutOfRangeException.ThrowIfEqual"] = call =>
                call.ThrowIf(call.Test(Operator.Equal, call.Values[0], call.Values[1])),
            ["System.ArgumentOutOfRangeException.ThrowIfNotEqual"] = call =>
                call.ThrowIf(call.Test(Operator.NotEqual, call.Values[0], call.Values[1])),
            ["System.ArgumentOutOfRangeException.ThrowIfLessThan"] = call =>
                call.ThrowIf(call.Test(Operator.Less, call.Values[0], call.Values[1])),
            ["System.ArgumentOutOfRangeException.ThrowIfLessThanOrEqual"] = call =>
                call.ThrowIf(call.Test(Operator.AtMost, call.Values[0], call.Values[1])),
            ["System.ArgumentOutOfRangeException.ThrowIfGreaterThan"] = call =>
                call.ThrowIf(call.Test(Operator.Less, call.Values[1], call.Values[0])),
            ["System.ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual"] = call =>
                call.ThrowIf(call.Test(Operator.AtMost, call.Values[1], call.Values[0])),
        };

    static Local AsPointer(LibraryCall call) =>
        throw NotModelledException.For(call.Source, "this pointer to a variable that is not pinned");

    static Constant Zero(LibraryCall call) => Emitter.Number(call.Values[0].Type, 0);

    static Local Length(LibraryCall call) =>
        call.Instance?.Type is IArrayTypeSymbol { IsSZArray: true }
            ? call.Result(new Length(call.Receiver()))
            : throw NotModelledException.For(call.Source, "an array of several dimensions");

    static Local ValueOrDefault(LibraryCall call)
    {
        // The method reads the variable itself, so that comes after the argument.
        PlaceTarget variable = call.Emitter.PlaceOf(call.Instance!);
        call.Emitter.CheckAddress(variable.Source, variable.Place);
        _ = call.Values;
        Operand nullable = call.Emitter.Read(variable);
        Local value = call.Emitter.Member(call.Source, nullable, 1);
        // With no fallback the flag is not looked at, which shows if the nullable was torn.
        return call.Values is [var fallback]
            ? call.Result(new Choice(call.Emitter.Member(call.Source, nullable, 0), value, fallback))
            : value;
    }

    public static Operand IsPowerOfTwo(LibraryCall call, Operand value)
    {
        var type = (IntegerType)value.Type;
        return Enumerable
            .Range(0, type.IsSigned ? type.Bits - 1 : type.Bits)
            .Aggregate<int, Operand>(Emitter.Truth(false), (found, bit) =>
                call.Emitter.Test(
                    call.Source,
                    Operator.Or,
                    found,
                    call.Test(Operator.Equal, value, Emitter.Number(type, System.Numerics.BigInteger.One << bit))
                )
            );
    }

    static Local RoundUp(LibraryCall call)
    {
        var type = (IntegerType)call.Values[0].Type;
        Constant Power(int bit) => Emitter.Number(type, System.Numerics.BigInteger.One << bit);
        Operand rounded = Enumerable
            .Range(0, type.Bits)
            .Reverse()
            .Aggregate<int, Operand>(Zero(call), (larger, bit) =>
                call.Result(new Choice(call.Test(Operator.AtMost, call.Values[0], Power(bit)), Power(bit), larger))
            );
        return call.Result(new Choice(call.Test(Operator.Equal, call.Values[0], Zero(call)), Zero(call), rounded));
    }

    static Local Clamp(LibraryCall call)
    {
        (Operand value, Operand low, Operand high) = (call.Values[0], call.Values[1], call.Values[2]);
        call.Emit(
            new Demand(
                call.Origin,
                call.Test(Operator.AtMost, low, high),
                $"the bounds in '{call.Origin.Text}' may be the wrong way round"
            )
        );
        return call.Result(
            new Choice(
                call.Test(Operator.Less, value, low),
                low,
                call.Result(new Choice(call.Test(Operator.Less, high, value), high, value))
            )
        );
    }

    static Local HasFlag(LibraryCall call)
    {
        IOperation value = Conversions.Unboxed(call.Instance ?? call.Source),
            flag = Conversions.Unboxed(call.Argument(0));
        if (
            value.Type is not { TypeKind: TypeKind.Enum }
            || !SymbolEqualityComparer.Default.Equals(value.Type, flag.Type)
        )
            throw NotModelledException.For(call.Source, "HasFlag on values of two types");
        Copies.RefuseIfPutOff(value);
        Operand all = call.Emitter.Value(value),
            wanted = call.Emitter.Value(flag);
        return call.Test(
            Operator.Equal,
            call.Emitter.Compute(call.Source, all.Type, new Binary(Operator.And, all, wanted)),
            wanted
        );
    }

    static Local Describe(LibraryCall call)
    {
        if (
            call.Instance
            is not (
                IInstanceReferenceOperation
                or ITypeOfOperation
                or IInvocationOperation { TargetMethod.Name: "GetType", Instance: IInstanceReferenceOperation }
            )
        )
            throw NotModelledException.For(call.Source, "reflection");
        return call.Result(new NewObject());
    }

    static Operand? Fill(LibraryCall call) =>
        call.Values is [{ Type: ArrayType } array, var value]
            ? call.Emit(new FillArray(call.Origin, array, value))
            : throw NotModelledException.For(call.Source, "filling a part of an array");
}
