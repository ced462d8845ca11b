using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Code that has a proof of its own cannot reach this instance's state. It may write foreign memory, and it may wait on
/// a monitor that it can reach, which gives that monitor up. So I may hold only monitors of objects that never left.
/// </summary>
static class OutsideCallRule
{
    public static void Check(Walk walk, Origin origin)
    {
        CallerVariables.MayHaveChanged(walk, null, null);
        Term gate = Literals.Address,
            hidden = Or(
                walk.Plan.Objects.Where(made => !walk.Plan.Knowledge.Knows(Fact.ObjectEscapes, made.Value))
                    .Select(made => Equal(gate, made.Key))
            );
        foreach (BookRoot book in LockRule.Books(walk, LockKind.Monitor))
        {
            walk.Establish(
                new(
                    Rule.Precondition,
                    $"this thread may hold the monitor of an object that '{origin.Text}' can reach and wait on; lock a private object instead",
                    origin.Span
                ),
                $"the call on line {origin.Span.Line}",
                ForAll(
                    gate,
                    Or(hidden, Not(Equal(Select(walk.Read(book).AsTerm(), gate), LockRule.Mine(walk.World.Thread))))
                )
            );
        }
    }

    public static void NoteEscape(PlanBuilder plan, Value value)
    {
        foreach (
            Term made in plan.Objects.Count == 0
                ? []
                : value
                    .Terms()
                    .SelectMany(term => TermGraph.PostOrder([term], part => part.Op == Op.Ite))
                    .Where(plan.Objects.ContainsKey)
        )
            plan.Knowledge.Learn(Fact.ObjectEscapes, plan.Objects[made]);
    }
}
