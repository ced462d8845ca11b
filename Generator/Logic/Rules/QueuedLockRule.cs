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
/// leave, and leaving lets me enter again. Contracts are stable, so the head is the one holder.
/// A client proves no more than that it alternates, so nothing else may break the cycle. The contracts include what they
/// leave unsaid about the lock's own locks. They do not depend on static state, which my calls on other locks change. And
/// each other method leaves me ready to enter or ready to leave.
/// For the memory model, the critical section is an owned read and write after each entry and before each exit.
/// </summary>
static class QueuedLockRule
{
    static readonly StructType QueueType = CollectionShape.Sequence(DataType.Index);

    public static void Check(PlanBuilder plan, World statics, World world, LockMembers members)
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
            RefuseStaticState(walk, statics, Get(members.Queue));
            void Allows(LockAction role, string when, Method? at)
            {
                foreach (Method next in plan.Type.Methods.Where(method => method.Role == role))
                    Prove(
                        Rule.Precondition,
                        $"the precondition of '{next.Procedure.Name}' may not hold {when}",
                        Implies(Serves(next, me, threads), Admits(walk, next)),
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
            // A constructor is proved to end with no lock held.
            walk.Assume(LockRule.HoldsNone(world, world.Initial));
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
                walk.Assume(And(RegionRule.IsInNone(walk), Admits(walk, method)));
                PathState entry = walk.Path;
                var locks = new HeldLocksRule(walk, method, Arguments(plan, method));
                StepRule.Forget(walk);
                walk.Assume(locks.Postcondition(entry, threw: false));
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

    /// <summary>At the exits of a method, joined. A thread may call it between a client's calls of the lock.</summary>
    public static void CheckOtherEntry(Walk walk, Method method, PathState entry)
    {
        // The contracts are stable, so a method that changes nothing keeps them.
        bool mayInterfere = method is { IsEntry: true, IsStatic: false, IsTeardown: false, Role: null };
        if (walk.Plan.Type.Lock is not { } members || !mayInterfere || !walk.Events.ChangesState || walk.Path.IsDead)
            return;

        PathState exit = walk.Path;
        walk.Path = exit with { Shared = entry.Shared };
        Term wasReady = IsReady(walk, members);
        walk.Path = exit;

        string fault = $"after '{method.Procedure.Name}', this thread may be able neither to enter nor to leave";
        walk.Prove(
            new(Rule.Precondition, $"'{walk.Plan.Type.Name}' may not meet ILock: {fault}", method.Procedure.Span),
            "the contract of ILock",
            Implies(wasReady, IsReady(walk, members))
        );
    }

    /// <summary>That I may enter, or hold the lock and may leave.</summary>
    static Term IsReady(Walk walk, LockMembers members)
    {
        PlanBuilder plan = walk.Plan;
        if (walk.Compute(members.Threads, [new Scalar(plan.This)]) is not { } threads)
            return True;

        ILookup<LockAction?, Method> roles = plan.Type.Methods.ToLookup(method => method.Role);
        IEnumerable<Term> mayEnter = roles[LockAction.Enter]
            .Select(enter => Implies(Serves(enter, plan.Me, threads.AsTerm()), Admits(walk, enter)));
        IEnumerable<Term> mayLeave = roles[LockAction.Exit].Select(exit => IsDue(walk, exit));
        return Or(And(mayEnter), And(mayLeave));
    }

    /// <summary>The walk stands in the world's own variables.</summary>
    static void RefuseStaticState(Walk walk, World statics, Value queue)
    {
        IEnumerable<Term> preconditions = walk
            .Plan.Type.Methods.Where(method => method.Role is not null)
            .Select(method => Required(walk, method));
        if (preconditions.Concat(queue.Terms()).SelectMany(term => term.Variables()).Intersect(statics.Now).Any())
            throw RefusedException.Invalid(
                "'Queue' and the preconditions of Enter and Exit cannot use static state that changes, since every lock of the class changes it"
            );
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
            Admits(walk, method),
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

    /// <summary>The precondition, with what it leaves unsaid about locks.</summary>
    static Term Admits(Walk walk, Method method) =>
        And(Required(walk, method), new HeldLocksRule(walk, method, Arguments(walk.Plan, method)).Precondition);

    static Term Required(Walk walk, Method method) =>
        And(
            method.Requires.Select(clause =>
                ContractRule.Postcondition(walk, method, clause, Arguments(walk.Plan, method), walk.Path, null)
            )
        );
}
