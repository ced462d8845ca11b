using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A call returns if it gets past each loop, lock and call in it. A lock keeps its own promise if its clients keep theirs:
/// they take locks in order, give each up, and get past everything in between without waiting. So wherever a thread might
/// stay, it holds no lock, or it is proved to get past.
/// </summary>
static class BlockingRule
{
    public static void Loop(Walk walk, Round round, Stall stall)
    {
        const string Advice = "say why it ends, with Decreases or WaitsFor";
        Term letsGo = Or(
            round
                .Effects.Select(step => And(step.When, LockRule.HoldsNone(walk.World, step.After)))
                .Prepend(LockRule.HoldsNone(walk.World, round.Start.Shared))
        );
        Check(walk, stall, stall.Wait is null ? Advice : "its WaitsFor has no measure", letsGo);
    }

    public static void Check(Walk walk, Stall stall, string why, Term? letsGo = null)
    {
        (PlanBuilder plan, Promise promise) = (walk.Plan, PromiseOf(walk));
        plan.Progress.Stalls.Add(stall);
        void Prove(string fault, Term goal) =>
            walk.Prove(
                new(Rule.WaitsForEver, fault, stall.Site.Span),
                $"the progress on line {stall.Site.Span.Line}",
                goal
            );
        Term kept = promise switch
        {
            Promise.StarvationFree => Or(stall.Ends, Truth(stall.Wait?.Measure is not null)),
            Promise.DeadlockFree => Or(stall.Passes, Truth(stall.Wait is not null)),
            _ => True,
        };
        Prove(
            $"'{walk.Procedure.Name}' may never get past {stall.What}, so it is not {(promise == Promise.StarvationFree ? "starvation" : "deadlock")}-free: {why}",
            kept
        );

        // One fault gives one error.
        bool isFair = plan.Progress.ClaimsFairness && plan.Knowledge.Knows(Fact.TypeTakesAFairLock, plan.Knowledge);
        Term ends = isFair ? stall.Ends : stall.Passes;
        if (ends != kept)
            Prove(
                $"a critical section may never end: this thread may hold a lock while it stays at {stall.What}",
                Or(ends, letsGo ?? LockRule.HoldsNone(walk.World, walk.Path.Shared))
            );
    }

    public static void UseLock(Walk walk, LockOperation operation)
    {
        bool takes = operation is { Action: LockAction.Wait } or { Action: LockAction.Enter, GivesUp: false };
        if (!walk.ProvesProgress)
            return;
        if (operation.Promise == Promise.StarvationFree)
            walk.Plan.Knowledge.Learn(Fact.TypeTakesAFairLock, walk.Plan.Knowledge);
        if (operation is { Action: LockAction.Enter } or { Action: LockAction.Wait, GivesUp: true })
            QuietRule.NoteContention(walk);
        if (takes)
            Pass(walk, operation);
    }

    /// <summary>Leaving an <c>ILock</c> may wait too.</summary>
    public static void Pass(Walk walk, LockOperation operation)
    {
        if (walk.ProvesProgress)
            Check(
                walk,
                At(walk, operation.Origin, operation.Promise, walk.Plan.Progress.ClaimsFairness),
                Why(operation.Promise, "the lock")
            );
    }

    public static void CallOut(Walk walk, Origin origin, Promise promise)
    {
        if (!walk.ProvesProgress)
            return;
        QuietRule.NoteContention(walk);
        Check(walk, At(walk, origin, promise, isFair: true), Why(promise, "the method"));
    }

    public static void Sleep(Walk walk, Sleep sleep)
    {
        if (walk.ProvesProgress && Not(walk.TermOf(sleep.IsEndless)) is { IsTrue: false } ends)
            Check(
                walk,
                new(Site.Later(walk, walk.Path, sleep.Origin.Span), $"'{sleep.Origin.Text}'", ends, ends),
                "it may sleep for ever"
            );
    }

    /// <summary>The callee's own proof is held to the caller's promise. Nothing shows that a recursion ends.</summary>
    public static void CallByContract(Walk walk, Method callee, Origin origin)
    {
        Knowledge knowledge = walk.Plan.Knowledge;
        if (!walk.ProvesProgress)
            return;
        knowledge.Learn(Fact.MethodMustKeep, callee.Procedure, PromiseOf(walk));
        knowledge.Learn(Fact.MethodCalls, walk.Procedure, callee.Procedure);
        foreach (Procedure further in knowledge.About<Procedure>(Fact.MethodCalls, callee.Procedure))
            knowledge.Learn(Fact.MethodCalls, walk.Procedure, further);
        if (!knowledge.Knows(Fact.MethodCalls, callee.Procedure, walk.Procedure) && walk.Rounds.Count == 0)
            return;
        QuietRule.NoteRecursion(walk);
        Check(
            walk,
            new(Site.Later(walk, walk.Path, origin.Span), $"'{origin.Text}'", False, False),
            "RgCheck does not prove that a recursion ends"
        );
    }

    /// <summary>A promise is reported only if the code that makes it has been walked with its conditions.</summary>
    public static void NoteCall(Walk walk, Frame frame)
    {
        if (walk.ProvesProgress && frame.Mode == Mode.Real && IsOwn(walk.Plan, frame.Procedure))
            walk.Plan.Progress.Checked.Add(frame.Procedure.Span);
    }

    // A generic method has a procedure for each list of type arguments, all with its span.
    static bool IsOwn(PlanBuilder plan, Procedure code) =>
        plan.Methods.Any(method => method.Procedure.Span == code.Span);

    static Stall At(Walk walk, Origin origin, Promise promise, bool isFair) =>
        new(
            Site.Later(walk, walk.Path, origin.Span),
            $"'{origin.Text}'",
            Truth(isFair && promise == Promise.StarvationFree),
            promise == Promise.DeadlockFree
                ? QuietRule.LocksAreLeftAlone(walk.Plan)
                : Truth(promise == Promise.StarvationFree)
        );

    static string Why(Promise promise, string what) =>
        promise == Promise.None
            ? $"{what} promises no progress that a caller can use"
            : $"{what} is not fair, so other calls, or a loop that may not end, can keep overtaking this one";

    static Promise PromiseOf(Walk walk) =>
        walk
            .Frame.Stack()
            .Select(frame => frame.Procedure)
            .Where(code => IsOwn(walk.Plan, code))
            .Select(code => code.Promise)
            .Concat(walk.Plan.Knowledge.About<object>(Fact.MethodMustKeep, walk.Procedure).Cast<Promise>())
            .DefaultIfEmpty()
            .Max();
}
