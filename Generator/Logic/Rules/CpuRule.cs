using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A thread is proved as if it had a CPU of its own, whose id is anything. Turning preemption off takes the lock of
/// some real CPU, and only then is the id that CPU's. A thread holds at most one, since it may not turn preemption off twice.
/// </summary>
static class CpuRule
{
    /// <summary>CPUs are known by their numbers alone, so a type has one set of them.</summary>
    public static void CheckOnly(Walk walk, Operand cpus)
    {
        Field[] fields = [.. walk.Plan.Type.Fields.Where(field => field.Type == cpus.Type)];
        if (
            fields is not [{ IsReadOnly: true, IsStatic: false } only]
            || (
                walk.World.Layout.GetValueOrDefault(new FieldRoot(only))
                ?? walk.Path.Private.GetValueOrDefault(new FieldRoot(only))
            ) != walk.ValueOf(cpus)
        )
            throw RefusedException.Unsupported(
                "a verified type can use one Processors, which must be in a readonly instance field"
            );
    }

    public static Value Operate(Walk walk, CpuOperation operation)
    {
        (Origin origin, Term count, Term cpu) = (
            operation.Origin,
            LockRule.Capacity(walk.TermOf(operation.Cpus)),
            walk.Plan.Fresh("cpu", Value.SortOf(DataType.Index))
        );
        if (!walk.IsReal(origin))
            throw RefusedException.Invalid("ghost code and specifications may not use the CPU; say Holds(cpus, i)");
        walk.Assume(
            And(
                AtMost(Arithmetic.Zero, cpu),
                Less(cpu, count),
                operation.Count is { } made ? Equal(count, walk.TermOf(made)) : True
            )
        );
        if (operation.Action == CpuAction.Create || !walk.Plan.Type.IsVerified)
            return new Scalar(cpu);
        CheckOnly(walk, operation.Cpus);
        if (operation.Action != CpuAction.Current)
            OutsideCallRule.CheckLock(walk, LockKind.Cpu, operation.Cpus, origin);
        Term Held(Term gate) =>
            Equal(
                Select(walk.Read(LockRule.Holders(LockKind.Cpu, isStatic: false)).AsTerm(), gate),
                LockRule.Mine(walk.World.Thread)
            );
        if (walk.Constructs && operation.Action != CpuAction.Current)
            throw RefusedException.Unsupported(
                "a constructor or a teardown runs alone, so it has every CPU's data and may not turn preemption off"
            );
        walk.LearnOfLoops(Fact.LoopSharesState);
        if (operation.Action == CpuAction.DisablePreemption)
            walk.Establish(
                new(Rule.Precondition, "preemption may be off already", origin.Span),
                "the preemption",
                ForAll(Literals.Address, Not(Held(Literals.Address)))
            );
        else
            walk.Assume(ForAll(Literals.Address, Implies(Held(Literals.Address), Equal(Literals.Address, cpu))));
        if (operation.Action == CpuAction.EnablePreemption)
            walk.Establish(
                new(Rule.Precondition, "preemption may be on already", origin.Span),
                "the preemption",
                Held(cpu)
            );
        walk.Set(new LocalRoot(operation.Target), new Scalar(cpu));
        if (operation.Action != CpuAction.Current)
            LockRule.Operate(
                walk,
                new(
                    origin,
                    LockKind.Cpu,
                    operation.Action == CpuAction.DisablePreemption ? LockAction.Enter : LockAction.Exit,
                    operation.Target
                )
            );
        return new Scalar(cpu);
    }
}
