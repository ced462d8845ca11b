using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The waiter's side. No step raises the measure, or changes the helpful thread without lowering it, so in a wait that
/// never ends both become constant. With no measure, <see cref="QuietRule"/> makes the thread constant. If nobody holds
/// the waiter up then, its round does not go again. If somebody does, <see cref="HelperRule"/> rules that out.
/// </summary>
static class WaitRule
{
    /// <param name="forgotten">The variables that stand for what the loop changes.</param>
    public static Wait? Begin(Walk walk, LoopMeasure clause, PathState entry, IEnumerable<Term> forgotten)
    {
        (PlanBuilder plan, World world) = (walk.Plan, walk.World);
        plan.Knowledge.Learn(Fact.TypeWaits, plan.Knowledge);
        if (clause.Measure is null)
            plan.Knowledge.Learn(Fact.TypeWaitsWithNoMeasure, plan.Knowledge);
        Term Template(Procedure code) => walk.Number(code, walk.Frame, walk.Path with { Shared = world.Now });
        var wait = new Wait(
            clause.Origin,
            world,
            plan.Me,
            Template(clause.Helper!),
            clause.Measure is null ? null : Template(clause.Measure),
            walk.Method?.Partner
        )
        {
            Variables = plan.Variables,
            IsStatic = walk.IsStatic,
            Knew = FactsAt(walk.Path),
        };

        HashSet<Term> used = [.. wait.Helper.Variables(), .. wait.Measure?.Variables() ?? []];
        bool usesStatics = world
            .Layout.Where(each =>
                each.Key is ImplicitRoot root
                    ? ImplicitState.IsStatic(plan, root)
                    : Ownership.FieldOf(new(each.Key))?.IsStatic == true
            )
            .SelectMany(each => each.Value.Terms())
            .Intersect(world.Now)
            .Any(used.Contains);
        string? fault =
            walk.Constructs ? "a constructor or a teardown runs alone, so it can wait for nobody"
            : used.Overlaps(forgotten) ? "WaitsFor cannot use a local that the loop changes"
            : plan.MixesInstances && (walk.IsStatic || usesStatics)
                ? "WaitsFor cannot use static state in a type that also has instances"
            : null;
        if (fault is not null)
        {
            walk.Report(Rule.InvalidAnnotation, fault, clause.Origin.Statement);
            return null;
        }

        plan.Prove(
            Failure(wait, "the measure of this wait may be negative"),
            Claim(wait),
            entry.Given,
            wait.In(entry.Shared, wait.HasMeasure)
        );
        wait.Knows = used.Overlaps(plan.Variables) ? wait.Knew : True;
        plan.Progress.Waits.Add(wait);
        return wait;
    }

    /// <summary>Where the thread may stay within the loops that it is in.</summary>
    public static void CheckOwnSteps(Walk walk)
    {
        foreach (Round round in walk.Rounds)
        {
            Effect[] steps = [.. round.Effects.Where(step => !step.Before.SequenceEqual(step.After))];
            round.Changes |= steps.Length > 0;
            foreach (
                (Wait wait, Effect step) in round.Wait is { Measure: not null } own
                    ? steps.Select(step => (own, step))
                    : []
            )
            {
                walk.Plan.Prove(
                    Failure(wait, "a step of this loop may raise its own measure, or change its helpful thread"),
                    Claim(wait),
                    And(walk.Path.Given, step.When, walk.World.SettledIn(step.Before)),
                    wait.DoesNotRise(step.Before, step.After)
                );
            }
        }
    }

    /// <param name="falls">That the round lowers the loop's own <c>Decreases</c>.</param>
    public static void End(Walk walk, Round round, Wait wait, Term falls)
    {
        ImmutableArray<Term> head = round.Start.Shared;

        // If only other threads change the state, it stays related to the one at the head.
        if (!round.Changes)
            wait.Knows = And(wait.Knew, walk.World.Rely(head, walk.World.Now));
        Term IsLate(ImmutableArray<Term> state) =>
            And(
                wait.In(state, And(wait.IsFree, wait.HasMeasure)),
                walk.World.SettledIn(state),
                wait.Measure is { } measure
                    ? Equal(wait.In(state, measure), wait.In(head, measure))
                    : QuietRule.Agrees(walk, round, state)
            );
        walk.Plan.Prove(
            Failure(wait, "this loop may go round for ever although no thread holds it up"),
            Claim(wait),
            round.GoesOnLate(IsLate, state => wait.In(state, And(wait.IsFree, wait.HasMeasure))),
            falls
        );
        if (wait.Measure is null)
            walk.Prove(
                Failure(wait, "a loop that never ends may keep changing which thread this one waits for"),
                Claim(wait),
                QuietRule.IsQuiet(walk, wait.Helper)
            );
    }

    /// <summary>Guesses that a variable holds only ids of threads, since a helpful thread must be one.</summary>
    public static IEnumerable<Term> ThreadIds(PlanBuilder plan, World world, Value content, DataType type, bool isGhost)
    {
        Interval threads = plan.Me.Range!;
        if (!plan.Knowledge.Knows(Fact.TypeWaits, plan.Knowledge))
            return [];
        if (
            type is StructType { Collection: { Kind: CollectionKind.Seq, Key: var key } } sequence
            && key == DataType.Index
        )
            return [Sequence.Of(content, sequence).All(Literals.Leaf(), item => InRange(item, threads))];
        return
            type == DataType.Index && (isGhost || plan.Type.Threads is not null) && world.Now.Contains(content.AsTerm())
            ? [InRange(content.AsTerm(), threads), InRange(content.AsTerm(), threads with { Low = -1 })]
            : [];
    }

    public static string Claim(Wait wait) => $"the end of the wait on line {wait.Line}";

    // The quantified invariants of the waiter's own states would only slow the solver.
    static Term FactsAt(PathState head) =>
        new Rewriter(term => term.Op == Op.Variable && Recency.IsSwitch(term) ? False : null).Rewrite(
            And(head.Facts, head.Guard)
        );

    static Finding Failure(Wait wait, string message) => new(Rule.WaitsForEver, message, wait.Origin.Statement);
}
