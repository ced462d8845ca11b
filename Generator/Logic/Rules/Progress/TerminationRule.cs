using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>An integer has finitely many values, so a loop ends if every round moves one of them the same way. The ends of a ghost sequence do not count.</summary>
static class TerminationRule
{
    /// <summary>At the end of a round: that a counter shows the loop to end.</summary>
    /// <param name="isLater">That the round is not the first.</param>
    public static Term Guess(Walk walk, PathState head, IEnumerable<Root> written, Term isLater)
    {
        PathState end = walk.Path;
        Effect[] steps = [.. end.Effects.Except(head.Effects)];
        IEnumerable<(Term Before, Term After)> counters = written
            .Where(root => root is LocalRoot { Local.Kind: LocalKind.Variable } or ArgumentRoot or FieldRoot)
            .SelectMany(root =>
                head.Private[root].Terms().Zip(end.Private[root].Terms(), (before, after) => (before, after))
            )
            .Concat(
                head.Shared.Zip(end.Shared, (before, after) => (before, after))
                    .Where((_, i) => steps.Any(step => step.Before[i] != step.After[i]))
            );
        return Or([
            .. counters
                .Where(each =>
                    each.Before != each.After
                    && each.Before.Sort is { IsBool: false, IsArray: false, Range: { } range }
                    && range != CollectionShape.Position.Range
                )
                .SelectMany(each => new[] { Less(each.Before, each.After), Less(each.After, each.Before) })
                .Select(moves =>
                {
                    string literal = Literals.Inferred(walk.Plan.NextId());
                    walk.Plan.Guess(literal, And(end.Given, isLater), moves);
                    return Literals.AsTerm(literal);
                }),
        ]);
    }
}
