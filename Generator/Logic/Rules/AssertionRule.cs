using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// An assertion is ghost code: it is proved in the state that its step has reached. An assumption is taken on trust,
/// so it is always reported, and it is an error if it leaves no execution that reaches it.
/// </summary>
static class AssertionRule
{
    public static void Assert(Walk walk, Origin origin, Term condition) =>
        walk.Establish(
            new(Rule.Assertion, $"the assertion '{origin.Text}' may fail", origin.Statement),
            $"the assertion on line {origin.Span.Line}",
            condition
        );

    public static void Assume(Walk walk, Origin origin, Term condition)
    {
        Term before = walk.Path.Given;
        walk.Assume(condition);
        if (!walk.Proves)
            return;
        walk.Report(Rule.Assumed, $"{walk.Plan.Type.Name}: '{origin.Text}' is assumed, not proved", origin.Statement);
        walk.Plan.Covers.Add(
            new(
                new(
                    Rule.Vacuous,
                    $"the assumption '{origin.Text}' contradicts what is known here, so nothing after it is checked",
                    origin.Statement
                ),
                before,
                walk.Path.Given
            )
        );
    }
}
