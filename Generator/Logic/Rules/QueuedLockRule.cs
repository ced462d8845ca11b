using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A type meets <c>ILock</c> if its queue starts empty, has no thread twice, and by the rely neither adds, drops nor
/// moves me back; and if its contracts form a cycle: a new lock may be entered, entering makes me the head and lets me
/// leave, and leaving lets me enter again. Contracts are stable, so the head is the one holder. For the memory model, the
/// critical section is an owned read and write after each entry and before each exit.
/// </summary>
static class QueuedLockRule
{
    static readonly StructType QueueType = CollectionShape.Sequence(DataType.Index);

    public static void Check(PlanBuilder plan, World world, LockMembers members)
    {
        var walk = new Walk(plan, world, members.Queue);
        Value Get(Procedure getter) =>
            walk.Compute(getter, [new Scalar(plan.This)])
            ?? throw RefusedException.Unsupported($"'{getter.Name}' may throw");
        Sequence Queue() => Sequence.Of(Get(members.Queue), QueueType);
        void Prove(Rule rule, string fault, Term goal, Method? at = null) =>
            walk.Prove(
                new(rule, $"'{plan.Type.Name}' may not meet ILock: {fault}", at?.Procedure.Span ?? plan.Type.Span),
                "the contract of ILock",
                goal
            );
        Term me = plan.Me;
        try
        {
            walk.Path = walk.Path with { Shared = world.Now };
            Term threads = Get(members.Threads).AsTerm();
            if (
                threads.Variables().Intersect(world.Now.Add(me)).Any()
                || Get(members.Queue).Terms().Any(part => part.Variables().Contains(me))
            )
                throw RefusedException.Invalid(
                    "'Threads' must depend only on readonly fields, and 'Queue' must be the same for every thread"
                );
            void Allows(LockAction role, string when, Method? at)
            {
                foreach (Method next in plan.Type.Methods.Where(method => method.Role == role))
                    Prove(
                        Rule.Precondition,
                        $"the precondition of '{next.Procedure.Name}' may not hold {when}",
                        Implies(Serves(next, me, threads), Required(walk, next)),
                        at ?? next
                    );
            }
            walk.Path = walk.Path with { Shared = world.Initial };
            Prove(Rule.Invariant, "its queue must start empty", Queue().IsEmpty);
            if (plan.Type.Threads is { } proved)
                Prove(
                    Rule.Invariant,
                    $"it is proved for {proved} threads, so 'Threads' may be no more, and Enter and Exit must take the thread's id",
                    And(
                        AtMost(threads, Arithmetic.Number(proved)),
                        Truth(plan.Type.Methods.All(method => method.Role is null || TakesThread(method)))
                    )
                );
            Allows(LockAction.Enter, "on a new lock", null);
            StepRule.Forget(walk);
            Sequence before = Queue();
            Prove(Rule.Invariant, "the invariants must make its queue distinct", before.IsDistinct);
            StepRule.Interfere(walk);
            Prove(
                Rule.IllFormedRely,
                "by the rely, no other thread may add me to the queue, remove me, or move me back",
                And(Equal(before.Contains(me), Queue().Contains(me)), AtMost(Queue().IndexOf(me), before.IndexOf(me)))
            );
            foreach (Method method in plan.Type.Methods.Where(method => method.Role is not null))
            {
                walk.Path = PathState.Start with { Facts = world.Background };
                StepRule.Forget(walk);
                walk.Assume(And(RegionRule.IsInNone(walk), Required(walk, method)));
                PathState entry = walk.Path;
                StepRule.Forget(walk);
                walk.Assume(
                    And(
                        RegionRule.IsInNone(walk),
                        And(
                            method.Ensures.Select(clause =>
                                ContractRule.Postcondition(walk, method, clause, Arguments(plan, method), entry, null)
                            )
                        )
                    )
                );
                bool enters = method.Role == LockAction.Enter;
                Prove(
                    Rule.Postcondition,
                    $"the postcondition of '{method.Procedure.Name}' must put me {(enters ? "at the head" : "out")} of the queue",
                    enters ? Queue().StartsWith(me) : Not(Queue().Contains(me)),
                    method
                );
                Allows(enters ? LockAction.Exit : LockAction.Enter, $"after '{method.Procedure.Name}'", method);
            }
        }
        catch (RefusedException refusal)
        {
            walk.Report(refusal.Rule, refusal.Message, plan.Type.Span);
        }
    }

    /// <summary>Stands for the caller's accesses to what the lock guards.</summary>
    public static void CriticalSection(Walk walk, Method method, LockAction beside)
    {
        if (method.Role != beside || !walk.Plan.Type.Model.IsWeak)
            return;
        foreach (AccessKind kind in new[] { AccessKind.Read, AccessKind.Write })
            walk.Record(id => new Access(
                id,
                kind,
                Strength.Plain,
                Sharing.Owned,
                "critical section",
                "",
                false,
                "",
                method.Procedure.Span,
                [],
                []
            ));
    }

    /// <summary>Clients count on the lock not to throw.</summary>
    public static void CheckThrow(Walk walk, Method method)
    {
        if (method.Role is not null)
            walk.Prove(
                new(
                    Rule.Safety,
                    $"'{walk.Plan.Type.Name}' may not meet ILock: '{method.Procedure.Name}' may throw",
                    method.Procedure.Span
                ),
                "the contract of ILock",
                False
            );
    }

    /// <summary>That I must call the method: I meet its precondition and, if it leaves a lock, I hold that.</summary>
    public static Term IsDue(Walk walk, Method method) =>
        And(
            Required(walk, method),
            new HeldLocksRule(walk, method, Arguments(walk.Plan, method)).Precondition,
            method.Role is not null
            && walk.Compute(walk.Plan.Type.Lock!.Queue, [new Scalar(walk.Plan.This)]) is { } queue
                ? Sequence.Of(queue, QueueType).StartsWith(walk.Plan.Me)
                : Truth(method.Role is null)
        );

    static bool TakesThread(Method method) => method.Procedure.Body.Parameters.Length > 1;

    // A form with no id is open to every thread.
    static Term Serves(Method method, Term me, Term threads) =>
        TakesThread(method) && method.Role == LockAction.Enter ? Less(me, threads) : True;

    static Value[] Arguments(PlanBuilder plan, Method method) =>
        [
            .. method.Procedure.Body.Parameters.Select<Local, Value>(
                (_, i) =>
                    i > 0 || method.IsStatic ? new Scalar(plan.Me)
                    : plan.Type.IsStruct ? Pointer.To(new(new SelfRoot()))
                    : new Scalar(plan.This)
            ),
        ];

    static Term Required(Walk walk, Method method) =>
        And(
            method.Requires.Select(clause =>
                ContractRule.Postcondition(walk, method, clause, Arguments(walk.Plan, method), walk.Path, null)
            )
        );
}
