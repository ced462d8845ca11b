using RgCheck.Engine.Barriers;
using RgCheck.Engine.Reordering;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>From a scenario to its diagnostics: one failing execution, the barriers that prevent all such, or one RG0007.</summary>
public static class Explorer
{
    public const int DefaultStates = 1_000_000;

    const int StatesForAFix = 2;

    public static ImmutableArray<Report> Explore(Scenario scenario, int mostStates, CancellationToken cancellation)
    {
        var session = new Session(new ScenarioHarness(scenario), mostStates, reduces: true, cancellation);
        try
        {
            Outcome outcome = Finish(session, new(MemoryRules.Sequential, BarrierSet.AsWritten));
            bool needsOrder = outcome.Failure is null && scenario.Model.IsWeak;
            if (needsOrder)
                outcome = Finish(session, new(scenario.Model, BarrierSet.AsWritten));
            if (outcome.Failure is not { } failure)
            {
                string threads = scenario.Threads.Length == 1 ? "1 thread" : $"{scenario.Threads.Length} threads";
                return [new(new(Rule.Proved, $"{scenario.Name}: no execution fails under {scenario.Model.Name} ({threads}, {outcome.States} states)", scenario.Span), [])];
            }
            return needsOrder && failure.Rule >= Rule.Precondition ? [.. Repair(scenario, session, outcome)]
                : [new(failure with { Message = $"in {scenario.Name}, {failure.Message}{Traces.Summary(session, outcome.Trace)}" }, [], Traces.Steps(session, outcome.Trace))];
        }
        catch (LimitException limit)
        {
            return [new(new(Rule.Undecided, $"'{scenario.Name}' is undecided, because {limit.Message}; raise RgCheckStates, or make the scenario smaller", scenario.Span), [])];
        }
    }

    static Outcome Finish(Session session, Setup setup) => Search.Run(session, setup) is var outcome && outcome.StoppedAt is { } steps
        ? throw new LimitException($"it has more than {session.MostStates} states under {setup.Model.Name}; no execution fails within {steps} steps")
        : outcome;

    static IEnumerable<Report> Repair(Scenario scenario, Session session, Outcome written)
    {
        var known = new Dictionary<string, Outcome> { [""] = written };
        List<(BarrierEdit Edit, int Cost)> candidates = session.Sites.Edits(scenario, session.Contention);
        session.Sites.Collects = false;
        Outcome With(IEnumerable<BarrierEdit> edits) => known.Values.Sum(each => (long)each.States) > (long)StatesForAFix * session.MostStates ? throw new LimitException("") : string.Join(" ", edits.Select(edit => candidates.FindIndex(each => each.Edit == edit)).OrderBy(index => index)) is var key
            && known.TryGetValue(key, out Outcome? outcome) ? outcome : known[key] = Finish(session, new(scenario.Model, new(edits)));
        try
        {
            return new BarrierSearch(candidates, edits => With(edits).Failure is null).Run() is { } fix
                ? [.. fix.Select(edit => Describe(session, With(fix.Remove(edit)), edit, fix))]
                : [Describe(session, written, null, [])];
        }
        catch (LimitException)
        {
            return [Describe(session, written, null, [])];
        }
    }

    static bool Prevents(BarrierEdit edit, Event step) => edit.Kind is BarrierKind.VolatileWrite or BarrierKind.ReleaseOrdering || edit.Placement == Placement.Before
        ? edit.Span.Contains(step.Access.Origin.Span) && (edit.Placement == Placement.Before || step.Access.Kind != AccessKind.Read)
        : edit.Span.Contains(step.Overtaken!.Origin.Span);

    static Report Describe(Session session, Outcome outcome, BarrierEdit? edit, ImmutableArray<BarrierEdit> fix)
    {
        Finding failure = outcome.Failure!;
        Event? cause = outcome.Trace.Where(step => step.Overtaken is not null)
            .OrderByDescending(step => edit is not null && Prevents(edit, step)).FirstOrDefault();
        string reordering = cause is { Overtaken: { } earlier }
            ? $"{Traces.Name(cause.Access)} may run before {Traces.Name(earlier)} (line {earlier.Origin.Span.Line})"
            : "accesses may be reordered";
        string advice = edit is null ? "RgCheck found no barriers that prevent it" : Wording.Advice(edit);
        return new(
            new(Rule.MissingBarrier, $"{reordering} under {session.Harness.Model.Name}, and then in {session.Harness.NameOf(0)} {failure.Message}; {advice}",
                edit is { Placement: Placement.At } ? edit.Span : cause?.Access.Origin.Span ?? failure.Span, failure.Span),
            fix, Traces.Steps(session, outcome.Trace));
    }
}
