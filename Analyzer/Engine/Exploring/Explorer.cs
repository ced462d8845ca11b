using RgCheck.Engine.Reordering;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>From a scenario to its diagnostics: one failing execution, the barriers that prevent all such, or one RG0007.</summary>
public static class Explorer
{
    public const int DefaultStates = 1_000_000;

    public static ImmutableArray<Report> Explore(Scenario scenario, int mostStates, CancellationToken cancellation)
    {
        var session = new Session(new ScenarioHarness(scenario), mostStates, reduces: true, cancellation);
        try
        {
            Outcome outcome = Search.Finish(session, new(MemoryRules.Sequential, BarrierSet.AsWritten));
            bool needsOrder = outcome.Failure is null && scenario.Model.IsWeak;
            if (needsOrder)
                outcome = Search.Finish(session, new(scenario.Model, BarrierSet.AsWritten));
            if (outcome.Failure is not { } failure)
            {
                string threads = scenario.Threads.Length == 1 ? "1 thread" : $"{scenario.Threads.Length} threads";
                return
                [
                    new(
                        new(
                            Rule.Proved,
                            $"{scenario.Name}: no execution fails under {scenario.Model.Name} ({threads}, {outcome.States} states)",
                            scenario.Span
                        ),
                        []
                    ),
                ];
            }
            return needsOrder && failure.Rule >= Rule.Precondition
                ? [.. Repairs.Find(scenario, session, outcome)]
                :
                [
                    new(
                        failure with
                        {
                            Message = $"in {scenario.Name}, {failure.Message}{Traces.Summary(session, outcome.Trace)}",
                        },
                        [],
                        Traces.Steps(session, outcome.Trace)
                    ),
                ];
        }
        catch (LimitException limit)
        {
            return
            [
                new(
                    new(
                        Rule.Undecided,
                        $"'{scenario.Name}' is undecided, because {limit.Message}; raise RgCheckStates, or make the scenario smaller",
                        scenario.Span
                    ),
                    []
                ),
            ];
        }
    }
}
