using RgCheck.Logic.Conditions;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The rely is reflexive and transitive, so one use of it stands for any number of other threads' steps, none
/// included. A stated guarantee implies every other thread's rely, so a step that keeps it keeps those.
/// </summary>
static class RelyRule
{
    /// <summary>Checks the clauses that <paramref name="world"/> has and <paramref name="outer"/> lacks.</summary>
    public static void Check(PlanBuilder plan, World world, World outer)
    {
        ImmutableArray<Term> a = plan.FreshState(world),
            b = plan.FreshState(world),
            c = plan.FreshState(world);
        Term one = And(world.Background, world.InvariantIn(a)),
            two = And(one, world.InvariantIn(b)),
            three = And(two, world.InvariantIn(c));
        Term guaranteed = world.Between(a, b)(And(world.Guarantees.Select(guarantee => guarantee.Term)));
        foreach (Template rely in world.Relies.Skip(outer.Relies.Length))
        {
            void Prove(string message, Term given, Term goal) =>
                plan.Prove(new(Rule.IllFormedRely, message, rely.Clause.Span), "the rely", given, goal);
            Prove(
                $"the rely '{rely.Clause.Text}' is not reflexive: it must hold when no other thread does anything",
                one,
                world.In(a)(rely.Term)
            );
            Prove(
                $"the rely '{rely.Clause.Text}' is not transitive: two steps that each keep it may together break it",
                And(three, world.Rely(a, b), world.Rely(b, c)),
                world.Between(a, c)(rely.Term)
            );
            if (!world.Guarantees.IsEmpty)
            {
                Prove(
                    $"the guarantee does not imply another thread's rely '{rely.Clause.Text}'",
                    And(two, guaranteed, Not(Equal(plan.Me, plan.Other))),
                    world.Between(a, b, plan.Other)(rely.Term)
                );
            }
        }
        if (!plan.Type.Model.IsWeak)
            return;
        static Term Chosen(int part) => Literals.AsTerm(Literals.Chosen(part));
        Term chained = And(three, world.Rely(a, b, Chosen), world.Rely(b, c, Chosen));
        plan.Transitivity.AddRange(
            world
                .RelyParts.Skip(outer.RelyParts.Length)
                .Select(world.Between(a, c))
                .Select(part => new Lemma("", "", chained, part))
        );
    }
}
