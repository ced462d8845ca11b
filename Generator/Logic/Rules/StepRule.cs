using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Before each access the other threads run: the state becomes any that the rely and the invariants allow. After it
/// and its ghost code, the invariants and the guarantee are proved. Since every thread's steps then keep every other
/// thread's rely, and the rely is reflexive and transitive, this covers every interleaving.
/// </summary>
static class StepRule
{
    public static void Begin(Walk walk, int access, Origin origin)
    {
        Close(walk);
        ImmutableArray<Term> before = walk.Path.Shared;
        Interfere(walk);
        walk.Path = walk.Path with
        {
            Open = [new(access, Formula.True, walk.Path.Shared, origin) { IsOfAnAccess = true }],
            History = walk.Path.History.Add(new(access, walk.Path.Guard, before)),
        };
    }

    /// <summary>Ghost code with no access before it takes no real time, so the proof may run it at once.</summary>
    public static void BeginGhost(Walk walk, int waypoint, bool hasMovers = false) =>
        walk.Path = walk.Path with
        {
            Open = [new(waypoint, Formula.True, walk.Path.Shared, null) { HasMovers = hasMovers }],
        };

    public static void NoteGhostWrite(Walk walk, Origin origin) =>
        walk.Path = walk.Path with
        {
            Open = [.. walk.Path.Open.Select(step => step with { Origin = step.Origin ?? origin })],
        };

    public static void Interfere(Walk walk)
    {
        (World world, ImmutableArray<Term> before) = (walk.World, walk.Path.Shared);
        walk.Path = walk.Path with { Shared = FrameRule.Keep(world, before, walk.Plan.FreshState(world)) };
        Func<Term, Term> across = world.Between(before, walk.Path.Shared);

        // Of all the tokens, a query about a much later state needs only those that locals point to.
        Term[] ofTokens = [.. world.TokenParts.Select(each => each.Part)];
        walk.Assume(walk.Invariants(walk.Path.Shared, across(Formula.And(ofTokens))));
        walk.Assume(
            Formula.And(
                world
                    .RelyParts.Except(ofTokens)
                    .Select(across)
                    .Concat(
                        world
                            .TokenParts.Where(each => each.Part.Op == Op.ForAll)
                            .SelectMany(each =>
                                walk.NodesAtHand(each.Heap)
                                    .Select(node => across(each.Part[1]).Substitute(each.Part[0], node))
                            )
                    )
            )
        );
    }

    /// <summary>Moves to a state of which only the invariants are known.</summary>
    public static void Forget(Walk walk) => MoveTo(walk, walk.Plan.FreshState(walk.World));

    public static void MoveTo(Walk walk, ImmutableArray<Term> state)
    {
        walk.Path = walk.Path with { Shared = state };
        walk.Assume(walk.Invariants(state));
    }

    public static void Close(Walk walk)
    {
        PathState path = walk.Path;
        bool changed = false;
        foreach (OpenStep step in path.Open)
        {
            walk.Path = path.Where(step.When);
            if (step.Origin is { } origin && !walk.Path.IsDead)
                changed |= Check(walk, step, origin);
            if ((walk.Atomic is not null || walk.ProvesProgress) && !walk.Path.IsDead)
                path = path with
                {
                    Effects = path.Effects.Add(new(step.Event, walk.Path.Guard, step.Start, path.Shared)),
                };
        }
        walk.Path = path with { Open = [] };
        walk.Events.ChangesState |= changed;
        if (changed)
            walk.Assume(walk.Invariants(path.Shared));
    }

    static bool Check(Walk walk, OpenStep step, Origin origin)
    {
        (World world, PlanBuilder plan) = (walk.World, walk.Plan);
        Func<Term, Term> mine = world.Between(step.Start, walk.Path.Shared);
        void Prove(Rule rule, string verb, string noun, Template template, Term goal) =>
            walk.Prove(
                new(
                    rule,
                    $"this step on '{origin.Text}' may {(template.Clause.IsLockInvariant ? "leave the lock free without its invariant" : verb)} '{template.Clause.Text}' (line {template.Clause.Span.Line})",
                    origin.Statement,
                    template.Clause.Span
                ),
                $"the {noun} on line {template.Clause.Span.Line}",
                goal
            );

        foreach (Template guarantee in world.Guarantees)
            Prove(Rule.Guarantee, "violate the guarantee", "guarantee", guarantee, mine(guarantee.Term));
        if (step.Start.SequenceEqual(walk.Path.Shared))
            return false;

        Func<Term, Term> atStart = world.In(step.Start);
        foreach (Template invariant in world.Invariants)
        {
            Term goal = mine(invariant.Term);
            Prove(
                Rule.Invariant,
                "break the invariant",
                "invariant",
                invariant,
                goal == atStart(invariant.Term) ? Formula.True : goal
            );
        }
        foreach (
            (Rule rule, string fault, Term holds) in world.Implicit.Where(each =>
                mine(each.Holds) != atStart(each.Holds)
            )
        )
            walk.Prove(
                new(rule, $"when this step ends, {fault}", origin.Statement),
                $"the tokens on line {origin.Span.Line}",
                mine(holds)
            );
        foreach (
            (string literal, Term holds) in world.Guesses.Where(guess => mine(guess.Holds) != atStart(guess.Holds))
        )
            plan.Guess(literal, walk.Path.Given, mine(holds));
        foreach (
            (string literal, Term holds) in world.Settled.Where(guess => mine(guess.Holds) != atStart(guess.Holds))
        )
            plan.Guess(literal, Formula.And(walk.Path.Given, world.SettledIn(step.Start)), mine(holds));
        if (walk.ProvesProgress)
            plan.Progress.Steps.Add((Site.Here(walk, origin.Statement), origin.Text, step.Start));

        Func<Term, Term> theirs = world.Between(step.Start, walk.Path.Shared, plan.Other);
        foreach (
            Template rely in world.Relies.Where(rely =>
                !world.Guarantees.Any(guarantee => guarantee.IsStatic || !rely.IsStatic)
            )
        )
            Prove(
                Rule.Guarantee,
                "violate another thread's rely",
                "rely",
                rely,
                Formula.Or(Formula.Equal(plan.Other, world.Thread), theirs(rely.Term))
            );
        foreach ((string literal, Term holds) in world.RelyGuesses)
            plan.Guess(literal, walk.Path.Given, Formula.Or(Formula.Equal(plan.Other, world.Thread), theirs(holds)));
        for (int part = 0; part < world.RelyParts.Length && plan.Type.Model.IsWeak; part++)
        {
            if (mine(world.RelyParts[part]) is { IsTrue: false } kept && kept != atStart(world.RelyParts[part]))
                plan.Guess(Literals.Keeps(step.Event, part), walk.Path.Given, kept);
        }
        return true;
    }
}
