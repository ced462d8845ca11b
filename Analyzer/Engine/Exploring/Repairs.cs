using RgCheck.Engine.Barriers;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>The cheapest barriers after which no execution of a scenario fails, each with an execution that fails without it.</summary>
static class Repairs
{
    const int BudgetsForAFix = 2;

    public static IEnumerable<Report> Find(Scenario scenario, Session session, Outcome written)
    {
        var known = new Dictionary<string, (Outcome Outcome, bool IsExact)> { [""] = (written, true) };
        List<(BarrierEdit Edit, int Cost)> candidates = session.Sites.Edits(scenario, session.Contention);
        session.Sites.Collects = false;
        long budget = session.Visited + ((long)BudgetsForAFix * session.MostStates);
        Outcome With(IEnumerable<BarrierEdit> edits, bool exactly)
        {
            string key = string.Join(
                " ",
                edits.Select(edit => candidates.FindIndex(each => each.Edit == edit)).OrderBy(index => index)
            );
            if (known.TryGetValue(key, out var earlier) && (earlier.IsExact || !exactly))
                return earlier.Outcome;
            Setup setup =
                session.Visited <= budget
                    ? new(scenario.Model, new(edits))
                    : throw new LimitException("the search for barriers took too many states");
            Outcome outcome = exactly ? Search.Finish(session, setup) : Search.Skim(session, setup, 1);
            known[key] = (outcome, exactly || outcome.Failure is not null);
            return outcome;
        }
        ImmutableArray<BarrierEdit>? Cheapest(bool exactly) =>
            new BarrierSearch(candidates, edits => With(edits, exactly).Failure is null).Run();
        try
        {
            // What is cheapest against some of the executions, and prevents them all, is cheapest against all.
            return
                (
                    Cheapest(exactly: false) is { } guess && With(guess, exactly: true).Failure is null
                        ? guess
                        : Cheapest(exactly: true)
                )
                    is { } fix
                ? [.. fix.Select(edit => Describe(session, With(fix.Remove(edit), exactly: true), edit, fix))]
                : [Describe(session, written, null, [])];
        }
        catch (LimitException)
        {
            return [Describe(session, written, null, [])];
        }
    }

    static bool Prevents(BarrierEdit edit, Event step) =>
        edit.Kind is BarrierKind.VolatileWrite or BarrierKind.ReleaseOrdering || edit.Placement == Placement.Before
            ? edit.Span.Contains(step.Access.Origin.Span)
                && (edit.Placement == Placement.Before || step.Access.Kind != AccessKind.Read)
            : edit.Span.Contains(step.Overtaken!.Origin.Span);

    static Report Describe(Session session, Outcome outcome, BarrierEdit? edit, ImmutableArray<BarrierEdit> fix)
    {
        Finding failure = outcome.Failure!;
        Event? cause = outcome
            .Trace.Where(step => step.Overtaken is not null)
            .OrderByDescending(step => edit is not null && Prevents(edit, step))
            .FirstOrDefault();
        string reordering = cause is { Overtaken: { } earlier }
            ? $"{Traces.Name(cause.Access)} may run before {Traces.Name(earlier)} (line {earlier.Origin.Span.Line})"
            : "accesses may be reordered";
        string advice = edit is null ? "RgCheck found no barriers that prevent it" : Wording.Advice(edit);
        return new(
            new(
                Rule.MissingBarrier,
                $"{reordering} under {session.Harness.Model.Name}, and then in {session.Harness.NameOf(0)} {failure.Message}; {advice}",
                edit is { Placement: Placement.At } ? edit.Span : cause?.Access.Origin.Span ?? failure.Span,
                failure.Span
            ),
            fix,
            Traces.Steps(session, outcome.Trace)
        );
    }
}
