using System.Collections.Immutable;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A short loop with a fixed count is unrolled. Any other is cut at its head: one round is walked from a state in which
/// all that the loop writes is forgotten, and only the loop's invariants are known. They are proved on entry and after
/// the round, so by induction they cover every round. Besides the user's, the invariants are
/// <see cref="LoopGuesses"/>, each kept only if it is proved.
/// </summary>
sealed class LoopRule(Walk walk, Flow flow, Loop loop, Body body)
{
    const int MostLocalRounds = 64,
        MostSharedRounds = 8;

    readonly Knowledge knowledge = walk.Plan.Knowledge;

    SourceSpan HeadSpan =>
        (
            (body.Blocks[loop.Head].End as Branch)?.Origin
            ?? body.Blocks[loop.Head].Instructions.FirstOrDefault()?.Origin
        )?.Span
        ?? walk.Frame.Procedure.Span;

    bool SharesState => knowledge.Knows(Fact.LoopSharesState, loop);

    public void Run()
    {
        walk.Loops.Push(loop);
        try
        {
            Unroll();
            if (flow.Waiting.ContainsKey(loop.Head))
                Cut();
        }
        finally
        {
            walk.Loops.Pop();
        }
    }

    void Unroll()
    {
        if (
            loop.Clauses.Count > 0
            || body.Blocks[loop.Head].End is not Branch test
            || test.Targets.All(loop.Blocks.Contains)
            || knowledge.Knows(Fact.LoopIsLong, loop)
            || (walk.Frame.Mode == Mode.Real && knowledge.Knows(Fact.TypeIsLarge, knowledge))
        )
        {
            return;
        }
        for (int round = 0; flow.Waiting.ContainsKey(loop.Head); round++)
        {
            flow.RunBlock(loop.Head);
            bool counted = flow.LastBranchWasFixed || walk.Path.IsDead && !test.Targets.Any(flow.Waiting.ContainsKey);
            flow.RunBlocks(InBody);
            if (!counted || round > (SharesState && walk.Frame.Mode == Mode.Real ? MostSharedRounds : MostLocalRounds))
            {
                knowledge.Learn(Fact.LoopIsLong, loop);
                return;
            }
        }
    }

    bool InBody(int block) => block != loop.Head && loop.Blocks.Contains(block);

    void Cut()
    {
        // Nothing proves that such a loop ends, and real code would go on as if it had.
        if (walk.Frame.Mode != Mode.Real)
            throw RefusedException.Unsupported(
                $"'{walk.Frame.Procedure.Name}' has a loop with no small fixed count, so ghost code and specifications cannot call it; use ForAll or Exists"
            );
        if (!Arrive("on entry"))
            return;
        walk.Atomic?.CheckPending(HeadSpan);
        PathState entry = walk.Path;
        int head = walk.Record(id => new Waypoint(id));
        var guesser = new LoopGuesses(walk, loop, body, entry);
        Root[] followed = [.. Written(entry).Where(root => IsFollowed(root, entry))];
        List<(string Literal, Func<PathState, Term> Holds)> guesses =
        [
            .. guesser
                .OfState(SharesState, Changes, followed)
                .Select(guess => (Literals.Inferred(walk.Plan.NextId()), guess)),
            .. BoundRule
                .Guesses(walk, loop, entry, followed)
                .Select(guess => (Literals.Inferred(walk.Plan.NextId()), guess)),
            .. guesser.OfCounters(followed).Select(guess => (Literals.Bounded(walk.Plan.NextId()), guess)),
        ];

        guesses.ForEach(guess => walk.Plan.Guess(guess.Literal, entry.Given, guess.Holds(entry)));
        int firstVariable = walk.Plan.Variables.Count;
        Forget(head);
        ImmutableArray<Term> atHead = walk.Path.Shared;
        TokenRule.AssumeAlone(walk);
        walk.Assume(
            Formula.And(
                guesses.Select(guess => Formula.Implies(Literals.AsTerm(guess.Literal), guess.Holds(walk.Path)))
            )
        );
        loop.Invariants.ForEach(invariant => walk.Assume(Holds(invariant)));

        using var round = new Round(walk, loop, HeadSpan, entry, followed, firstVariable);
        Dictionary<int, PathState> exits = flow.Waiting.ToDictionary(pair => pair.Key, pair => pair.Value);
        RunTest();
        if (TestsLocally)
            KeepOnly(exits);
        flow.RunBlocks(InBody);

        if (!Arrive("after a round"))
            return;
        NoteChanges(entry.Shared, atHead);
        walk.Atomic?.CheckRound(entry, HeadSpan);
        round.GoAgain();
        BoundRule.NoteRound(walk, loop, entry);
        walk.Events.Link(walk.Path.Frontier, head, isBack: true);
        guesses.ForEach(guess => walk.Plan.Guess(guess.Literal, walk.Path.Given, guess.Holds(walk.Path)));
    }

    // A test of locals belongs to the step before it, as does the ghost code after the loop. So such a test is run on
    // arrival, and only the paths that stay in the loop are cut.
    bool TestsLocally => SharesState && loop.LocalTest.Contains(loop.Head);

    void RunTest()
    {
        flow.Send(loop.Head, walk.Path);
        flow.RunBlock(loop.Head);
        flow.RunBlocks(block => block != loop.Head && loop.LocalTest.Contains(block));
    }

    void KeepOnly(Dictionary<int, PathState> exits)
    {
        foreach (int block in flow.Waiting.Keys.Where(block => !loop.Blocks.Contains(block)).ToList())
            flow.Take(block);
        foreach (KeyValuePair<int, PathState> exit in exits)
            flow.Send(exit.Key, exit.Value);
    }

    bool Arrive(string when)
    {
        walk.Path = flow.Take(loop.Head);
        foreach (LoopInvariant invariant in loop.Invariants.Where(_ => !walk.Path.IsDead))
        {
            Origin origin = invariant.Origin;
            walk.Establish(
                new(Rule.Assertion, $"the loop invariant '{origin.Text}' may not hold {when}", origin.Statement),
                $"the loop invariant on line {origin.Span.Line}",
                Holds(invariant)
            );
        }
        if (TestsLocally && !walk.Path.IsDead)
        {
            PathState arrived = walk.Path;
            RunTest();
            PathState staying = PathState.Join([.. loop.Blocks.OrderBy(block => block).Select(flow.Take)]);
            walk.Path = arrived with { Guard = staying.Guard, Facts = staying.Facts, Frontier = staying.Frontier };
        }
        TokenRule.CheckAlone(walk, HeadSpan);
        BoundRule.Check(walk, HeadSpan);
        if (walk.Path.Open.Any(step => step.HasMovers))
            knowledge.Learn(Fact.LoopHasMovers, loop);
        // Even a loop of local code ends the step, because it may never end itself.
        StepRule.Close(walk);
        CheckStable();
        return !walk.Path.IsDead;
    }

    // Accesses that joined one step are really spread out, and other threads run in between.
    void CheckStable()
    {
        PathState closed = walk.Path;
        if (closed.IsDead || loop.Invariants.Count == 0 || !SharesState || !knowledge.Knows(Fact.LoopHasMovers, loop))
            return;
        Term[] before = [.. loop.Invariants.Select(Holds)];
        StepRule.Interfere(walk);
        foreach (
            (LoopInvariant invariant, Term after) in loop
                .Invariants.Select(invariant => (invariant, Holds(invariant)))
                .Where((each, i) => each.Item2 != before[i])
        )
            walk.Prove(
                new(
                    Rule.Assertion,
                    $"another thread may break the loop invariant '{invariant.Origin.Text}'",
                    invariant.Origin.Statement
                ),
                $"the loop invariant on line {invariant.Origin.Span.Line}",
                after
            );
        walk.Path = closed;
    }

    Term Holds(LoopInvariant invariant) => walk.Holds(invariant.Condition, [], Mode.Specification);

    bool Changes(Term variable) => knowledge.Knows(Fact.LoopChanges, loop, variable);

    void NoteChanges(ImmutableArray<Term> entry, ImmutableArray<Term> head)
    {
        foreach (
            (Term variable, int i) in walk
                .World.Now.Select((variable, i) => (variable, i))
                .Where(each => walk.Path.Shared[each.i] != head[each.i])
        )
        {
            knowledge.Learn(Fact.LoopChanges, loop, variable);
            if (
                FrameRule
                    .Held(walk.World, variable, entry[i])
                    .Except(FrameRule.Held(walk.World, variable, walk.Path.Shared[i]))
                    .Any()
            )
                knowledge.Learn(Fact.LoopGivesUpLocks, loop);
        }
    }

    /// <summary>In a fixed order, so that the plan is the same in every run.</summary>
    IEnumerable<Root> Written(PathState path) =>
        path
            .Private.Keys.Where(root => knowledge.Knows(Fact.LoopWrites, loop, root.Key))
            .OrderBy(root => knowledge.Rank(root.Key));

    bool IsFollowed(Root root, PathState path) =>
        !knowledge.Knows(Fact.LoopRepoints, loop, root.Key) && path.Private[root].Leaves().All(leaf => leaf is Scalar);

    void Forget(int head)
    {
        foreach (Root root in Written(walk.Path).ToList())
        {
            walk.Path = walk.Path.Set(
                root,
                IsFollowed(root, walk.Path) ? Any(root, walk.Path.Private[root]) : new Untracked()
            );
            if (root is FieldRoot own)
                walk.Assume(Collections.Facts(walk.Path.Private[root], own.Field.Type));
        }
        ImmutableArray<Term> entry = walk.Path.Shared,
            any =

            [
                .. walk.World.Now.Select(
                    (variable, i) => Changes(variable) ? walk.Plan.Fresh(variable.Name, variable.Sort) : entry[i]
                ),
            ];
        if (!any.SequenceEqual(entry))
            StepRule.MoveTo(
                walk,
                knowledge.Knows(Fact.LoopGivesUpLocks, loop) ? any : FrameRule.KeepLocks(walk.World, entry, any)
            );
        StepRule.BeginGhost(walk, head, knowledge.Knows(Fact.LoopHasMovers, loop));
    }

    // A term's own range may be narrower than its variable's type, except in an array.
    Value Any(Root root, Value content) =>
        root switch
        {
            LocalRoot local => walk.Plan.Fresh(local.Local.Name, local.Local.Type),
            FieldRoot field => walk.Plan.Fresh(field.Field.Name, field.Field.Type),
            ArgumentRoot { Parameter: { Type: ByRefType byRef } parameter } => walk.Plan.Fresh(
                parameter.Name,
                byRef.Target
            ),
            BoundRoot => new Scalar(walk.Plan.Fresh("any", Sort.Unbounded)),
            _ => content.Map(array => walk.Plan.Fresh("array", array.Sort)),
        };
}
