using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The members of <c>Atomic</c>, exactly as strong as declared. A full load or store is a volatile one beside a full fence.</summary>
static class AtomicModels
{
    public static Dictionary<string, Model> All { get; } =
        new()
        {
            ["RgCheck.Atomic.Read"] = Read,
            ["RgCheck.Atomic.Write"] = Write,
            ["RgCheck.Atomic.Exchange"] = call =>
                ThreadingModels.Update(call, call.Values[1], strength: StrengthOf(call)),
            ["RgCheck.Atomic.CompareExchange"] = call =>
                ThreadingModels.Update(call, call.Values[1], comparand: call.Values[2], strength: StrengthOf(call)),
            ["RgCheck.Atomic.Add"] = call =>
                call.Result(
                    new Binary(
                        Operator.Add,
                        ThreadingModels.Update(call, call.Values[1], Operator.Add, strength: StrengthOf(call)),
                        call.Values[1]
                    )
                ),
        };

    static Strength StrengthOf(LibraryCall call, Strength? meaningless = null) =>
        (
            call.Argument(call.Values.Length - 1).ConstantValue.Value switch
            {
                0 => Strength.Relaxed,
                1 => Strength.Acquire,
                2 => Strength.Release,
                3 => Strength.Volatile,
                _ => (Strength?)null,
            }
        )
            is { } strength
        && strength != meaningless
            ? strength
            : throw new NotModelledException(
                "the ordering must be a constant; a read cannot release, and a write cannot acquire",
                call.Source.Syntax,
                Rule.InvalidAnnotation
            );

    static Operand? Read(LibraryCall call)
    {
        Strength strength = StrengthOf(call, Strength.Release);
        if (strength == Strength.Volatile)
            call.Emit(new Fence(call.Origin, BarrierKind.FullFence));
        Local value = call.Emitter.Temporary(call.Source, call.Location.Type);
        return call.Emit(new Load(call.About, value, call.Location, strength), value);
    }

    static Operand? Write(LibraryCall call)
    {
        Strength strength = StrengthOf(call, Strength.Acquire);
        call.Emit(new Store(call.About, call.Location, call.Values[1], strength));
        return strength == Strength.Volatile ? call.Emit(new Fence(call.Origin, BarrierKind.FullFence)) : null;
    }
}
