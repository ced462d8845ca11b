using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A racy load that can overtake an earlier racy access reads from a past state. Let each step retire once it and all
/// before it have taken effect. Stores retire as they take effect (see the engine's store rule), so memory always
/// equals the proof's state, and an early load saw one of its earlier states; a forwarded load saw the state just
/// after its own store. That state satisfies the invariants. Between it and now lie other threads' steps and my
/// overtaken ones, so it is related to now by those parts of the rely that my steps keep too, and that are transitive
/// by themselves. It is no older than any point that the load is ordered after, and no other thread may own the
/// location in it. The engine sets the literals.
/// </summary>
static class StaleLoadRule
{
    const int MostEarlierSteps = 12;

    public static Value Read(Walk walk, Use use, int load)
    {
        (World world, PlanBuilder plan, PathState path) = (walk.World, walk.Plan, walk.Path);
        Value In(ImmutableArray<Term> state) => use.Location.Within(world.Content(use.Location.Root, state));
        if (!plan.Type.Model.IsWeak && !use.Type.Parts().Any(part => part is OpaqueType { IsWide: true }))
            return In(path.Shared);

        ImmutableArray<Term> first = plan.FreshState(world),
            second = plan.FreshState(world);
        plan.Guess(
            Literals.Exempt(load),
            Formula.And(
                path.Given,
                HeapRule.Reached(walk, use.Location, first),
                world.InvariantIn(first),
                world.InvariantIn(second),
                world.Rely(first, second)
            ),
            Formula.And(
                In(first)
                    .Terms()
                    .Zip(In(second).Terms(), Formula.Equal)
                    .Append(HeapRule.StaysAllocated(walk, use.Location, first, second))
            )
        );

        if (!plan.Type.Model.IsWeak)
            return In(path.Shared);
        Term stale = Literals.AsTerm(Literals.Stale(load));
        ImmutableArray<Term> past = plan.FreshState(world);
        List<Term> known = [walk.Invariants(past), Span(walk, new(PastKind.UntilNow, load, load), past, path.Shared)];
        foreach (EarlierStep step in path.History.Reverse().Skip(1).Take(MostEarlierSteps))
        {
            known.Add(
                Formula.Implies(step.Guard, Span(walk, new(PastKind.SinceStep, load, step.Event), step.Before, past))
            );
            if (step.Read is { } read)
                known.Add(
                    Formula.Implies(step.Guard, Span(walk, new(PastKind.SinceLoad, load, step.Event), read, past))
                );
        }
        walk.Assume(Formula.Implies(stale, Formula.And(known)));

        ImmutableArray<Term> seen = [.. past.Zip(path.Shared, (then, now) => Formula.Ite(stale, then, now))];
        walk.Path = walk.Path with
        {
            History = path.History.SetItem(path.History.Length - 1, path.History[^1] with { Read = seen }),
        };
        HeapRule.Check(walk, use, seen);
        Ownership.Check(walk, use, seen);
        Value value = In(seen) is Scalar scalar ? Name(walk, use, scalar.Term, load) : In(seen);
        walk.Loads.Add((load, value is Scalar loaded ? Formula.Equal(loaded.Term, In(seen).AsTerm()) : null));
        return value;
    }

    static Term Span(Walk walk, Past past, ImmutableArray<Term> from, ImmutableArray<Term> to)
    {
        int position = walk.Plan.Pasts.Count;
        walk.Plan.Pasts.Add(past);
        return walk.World.Rely(from, to, part => Literals.AsTerm(Literals.Spans(position, part)));
    }

    /// <summary>A variable of its own lets dependencies on the load be traced.</summary>
    public static Scalar Name(Walk walk, Use use, Term value, int load)
    {
        Term loaded = walk.Plan.Fresh("loaded", Value.SortOf(use.Type));
        walk.Assume(Formula.Equal(loaded, value));
        walk.Dependencies.Loaded(loaded, load);
        return new(loaded);
    }
}
