using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The helpful thread's side. Suppose that another thread waits for me for ever, with a constant measure. I cannot stay in
/// a call: wherever I might, I get past, or I wait with a smaller measure, which is ruled out by induction. Between calls I
/// am bound to make one of the obligations, and none can run to its end with the other still waiting as before. The same
/// goes for a partner that arrives. So no wait is endless, and no circle of waits can be proved.
/// </summary>
static class HelperRule
{
    /// <summary>At the exits of a method, joined.</summary>
    public static void NoteEnd(Walk walk, Method method, PathState entry)
    {
        (PlanBuilder plan, PathState exit, SourceSpan span) = (walk.Plan, walk.Path, method.Procedure.Span);
        if (!walk.ProvesProgress || !(method.IsEntry || walk.Constructs) || exit.IsDead)
            return;
        if (method.HasContract)
        {
            walk.Prove(
                new(
                    Rule.WaitsForEver,
                    $"'{method.Procedure.Name}' may end while it holds a lock, and no [Obligation] makes the caller give that up",
                    span
                ),
                "the locking",
                Or(
                    LockRule.HoldsNone(walk.World, exit.Shared),
                    method.IsObligation || walk.Constructs ? False : IsDue(walk)
                )
            );
        }
        plan.Progress.Calls.Add(
            (
                Site.Here(walk, span) with
                {
                    Given = entry.Given,
                    State = entry.Shared,
                },
                Site.Here(walk, span),
                exit.Effects
            )
        );
        if (walk.Constructs || !plan.Knowledge.Knows(Fact.TypeWaits, plan.Knowledge))
            return;

        // A call that keeps my own rely leaves me no worse off than the one before it did.
        Term harmless = False;
        if (method.Ensures.IsEmpty && Literals.Inferred(plan.NextId()) is var literal)
        {
            plan.Guess(literal, exit.Given, walk.World.Rely(entry.Shared, exit.Shared));
            harmless = Literals.AsTerm(literal);
        }
        Rest(walk, span, harmless);
        walk.Path = exit;
    }

    public static void Check(PlanBuilder plan)
    {
        Progress progress = plan.Progress;
        foreach (
            (World world, bool isStatic) in progress
                .Waits.Select(wait => (wait.World, wait.IsStatic))
                .Distinct()
                .ToList()
        )
        {
            var walk = new Walk(plan, world, plan.Methods[0].Procedure) { IsStatic = isStatic };
            StepRule.MoveTo(walk, world.Initial);
            Rest(walk, plan.Type.Span, False);
        }
        foreach (Wait wait in progress.Waits)
            Check(plan, wait.By(plan.Other));
    }

    static void Check(PlanBuilder plan, Wait wait)
    {
        (Progress progress, World world) = (plan.Progress, wait.World);
        Term measure = Term.Variable("the final measure", Sort.Unbounded);
        Term Waits(ImmutableArray<Term> state, Term where) =>
            And(Not(Equal(plan.Other, plan.Me)), wait.In(state, And(wait.Knows, wait.HasMeasure, where)));
        Term Stays(ImmutableArray<Term> state, Term helper) =>
            Waits(state, And(helper, wait.Measure is null ? True : Equal(wait.Measure, measure)));
        void Prove(Site site, string fault, Term given, Term goal, ImmutableArray<Term>? betweenSteps)
        {
            if (ReferenceEquals(site.World, world))
                plan.Prove(
                    new(Rule.WaitsForEver, fault, site.Span, wait.Origin.Span),
                    WaitRule.Claim(wait),
                    And(site.Given, And(given, betweenSteps is { } state ? world.SettledIn(state) : True)),
                    goal,
                    site.Section
                );
        }

        string waiter = $"the thread that waits on line {wait.Line}";
        foreach (
            (Site end, string text, ImmutableArray<Term> start) in progress.Steps.Where(step =>
                ReferenceEquals(step.End.World, world) && wait.Measure is not null
            )
        )
            Prove(
                end,
                $"this step on '{text}' may raise the measure of {waiter}, or change its helpful thread",
                Waits(start, True),
                wait.DoesNotRise(start, end.State),
                start
            );

        Term forMe = Equal(wait.Helper, plan.Me);
        foreach ((Site site, Term excuse) in progress.Rests.Where(rest => ReferenceEquals(rest.Site.World, world)))
        {
            string when = site.Method is null
                ? "that has made no call"
                : $"that has left '{site.Method.Procedure.Name}'";
            Prove(
                site,
                $"{waiter} may wait for one {when}, and that no [Obligation] brings back",
                Stays(site.State, forMe),
                excuse,
                site.State
            );
            if (site.Method is null && wait.Partner is null && !wait.WaitsForPartner.IsFalse)
                plan.Prove(
                    new(
                        Rule.WaitsForEver,
                        "this may wait for a Partner, and the method's promise names none as Given",
                        wait.Origin.Statement
                    ),
                    WaitRule.Claim(wait),
                    NeedsPartner(plan, wait),
                    False
                );
        }

        bool IsPartner(Method? method) => wait.Partner is not null && method?.Procedure == wait.Partner;
        foreach (Stall stall in progress.Stalls.Where(stall => ReferenceEquals(stall.Site.World, world)))
        {
            Site site = stall.Site;
            Term helps = Or(
                forMe,
                IsPartner(site.Method)
                || (wait.Partner is not null && plan.Knowledge.Knows(Fact.MethodIsCalled, site.Method!.Procedure))
                    ? wait.WaitsForPartner
                    : False
            );
            Term past = (stall.Wait, wait.Measure) switch
            {
                (null, _) => wait.Measure is null ? stall.Passes : stall.Ends,
                ({ Measure: { } mine } own, not null) => own.In(site.State, Or(own.IsFree, Less(mine, measure))),
                ({ Measure: not null }, null) => True,
                ({ } own, null) => own.In(site.State, own.IsFree),
                _ => False,
            };
            Prove(
                site,
                $"{waiter} may wait for this one, which may never get past {stall.What}"
                    + (stall.Wait is null ? "" : ": a helpful thread may wait only with a smaller measure"),
                Stays(site.State, helps),
                past,
                stall.Wait is null ? null : site.State
            );
        }

        foreach (
            (Site start, Site end, ImmutableArray<Effect> effects) in progress.Calls.Where(call =>
                ReferenceEquals(call.End.World, world)
            )
        )
        {
            if (IsPartner(end.Method))
            {
                plan.Covers.Add(
                    new(
                        new(
                            Rule.Vacuous,
                            $"no other thread can call '{end.Method!.Procedure.Name}' while this one waits for it",
                            wait.Origin.Statement
                        ),
                        NeedsPartner(plan, wait),
                        And(start.Given, wait.Knew, Waits(start.State, wait.WaitsForPartner))
                    )
                );
            }
            foreach (
                Term helper in new[]
                {
                    end.Method!.IsObligation ? forMe : null,
                    IsPartner(end.Method) ? wait.WaitsForPartner : null,
                }.OfType<Term>()
            )
            {
                Term throughout = And(
                    effects.Select(effect =>
                        Implies(
                            effect.When,
                            And(
                                world.SettledIn(effect.Before),
                                Stays(effect.Before, helper),
                                Stays(effect.After, helper)
                            )
                        )
                    )
                );
                Prove(
                    end,
                    $"'{end.Method.Procedure.Name}' may run to its end and bring {waiter} no nearer",
                    And(Stays(end.State, helper), throughout),
                    False,
                    end.State
                );
            }
        }
    }

    static Term NeedsPartner(PlanBuilder plan, Wait wait)
    {
        ImmutableArray<Term> state = plan.FreshState(wait.World);
        return And(
            wait.World.Background,
            wait.World.InvariantIn(state),
            wait.World.SettledIn(state),
            wait.In(state, And(wait.Knows, wait.HasMeasure, wait.WaitsForPartner))
        );
    }

    static void Rest(Walk walk, SourceSpan span, Term excuse)
    {
        walk.Assume(RegionRule.IsInNone(walk));
        StepRule.Interfere(walk);
        walk.Plan.Progress.Rests.Add((Site.Here(walk, span), Or(excuse, IsDue(walk))));
    }

    static Term IsDue(Walk walk) =>
        Or([
            .. walk
                .Plan.Type.Methods.Where(method => method.IsObligation && method.IsStatic == walk.IsStatic)
                .Select(method => QueuedLockRule.IsDue(walk, method)),
        ]);
}
