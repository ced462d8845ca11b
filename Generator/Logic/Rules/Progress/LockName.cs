using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>A lock, or an array of them, by the readonly field that holds it. With no field, it is <c>this</c> or the CPUs.</summary>
sealed record LockName(Field? Field, LockKind Kind)
{
    public static LockName Cpus { get; } = new(null, LockKind.Cpu);

    public bool IsArray => Field?.Type is ArrayType;

    /// <summary>The name that the walk read the lock by, and its index; null if there is none.</summary>
    public static (LockName Name, Term? Index)? Of(Walk walk, LockKind kind, Term gate) =>
        kind == LockKind.Cpu || gate == walk.Plan.This ? (new(null, kind), null)
        : walk.Names.TryGetValue(gate, out var read) ? (new(read.Field, kind), read.Index)
        : null;

    /// <summary>Null if the world lacks the field.</summary>
    public Value? In(PlanBuilder plan, World world) =>
        Field is null ? new Scalar(plan.This) : world.Layout.GetValueOrDefault(new FieldRoot(Field));

    public override string ToString() =>
        Field is not null ? $"'{Field.Name}'"
        : Kind == LockKind.Cpu ? "the CPU"
        : "'this'";
}
