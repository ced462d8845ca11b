using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Once no more calls are made, each thread that does not return goes round some loop for ever, or is blocked. A variable
/// that no such round changes is then constant. A loop that cannot go round while those are constant holds nobody up.
/// </summary>
static class QuietRule
{
    static readonly string LocksRest = Literals.Inferred($"rest");

    /// <summary>That no endless loop keeps taking locks, so that even an unfair one is had in the end.</summary>
    public static Term LocksAreLeftAlone(PlanBuilder plan) => plan.Lemma(LocksRest);

    public static void NoteContention(Walk walk) =>
        walk.Plan.Guess(LocksRest, True, And(walk.Rounds.Select(round => round.Passes)));

    public static void NoteRecursion(Walk walk)
    {
        foreach (string literal in walk.World.Now.Select((_, i) => Quiet(i)).Append(LocksRest))
            walk.Plan.Guess(literal, True, False);
    }

    public static Term IsQuiet(Walk walk, Term template) =>
        And(
            template
                .Variables()
                .Select(variable => walk.World.Now.IndexOf(variable))
                .Where(i => i >= 0)
                .Select(i => walk.Plan.Lemma(Quiet(i)))
        );

    public static void GuessUnchanged(Walk walk, Round round)
    {
        (Term ends, Effect[] steps) = (And(walk.Rounds.Select(each => each.Ends)), round.Effects);
        for (int i = 0; i < walk.World.Now.Length && walk.Plan.Progress.ClaimsLess; i++)
            walk.Plan.Guess(
                Quiet(i),
                walk.Path.Given,
                Or(ends, And(steps.Select(step => Implies(step.When, Equal(step.Before[i], step.After[i])))))
            );
    }

    /// <summary>That the quiet variables are as at the round's head.</summary>
    public static Term Agrees(Walk walk, Round round, ImmutableArray<Term> state) =>
        And(state.Select((value, i) => Implies(walk.Plan.Lemma(Quiet(i)), Equal(value, round.Start.Shared[i]))));

    static string Quiet(int variable) => Literals.Inferred($"quiet.{variable}");
}
