using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>
/// From a scenario to its diagnostics: one failing execution, the barriers that prevent all such, or one RG0007.
/// It searches under <c>Sequential</c> first, so that a plain bug is never taken for a missing barrier.
/// </summary>
public sealed class ScenarioChecker(Scenario scenario, IScenarioSearch search, ISourceMap sources)
{
    public ImmutableArray<Report> Check()
    {
        MemoryRules model = scenario.Request.Model;
        SearchResult inOrder = search.Search(new(MemoryRules.Sequential, [], IsQuick: false));
        if (inOrder.FailedAssertion is { } assertion)
            return [Describe(inOrder), Failed(assertion)];

        if (inOrder.Failure is not null || inOrder.Limit is not null || !model.IsWeak)
            return [Describe(inOrder)];

        SearchResult reordered = search.Search(new(model, [], IsQuick: false));
        if (reordered.Failure is not { Rule: >= Rule.Precondition } failure)
            return [Describe(reordered)];

        ImmutableArray<Repair> candidates = RepairCandidates.For(search.BarrierSites(), model, sources);
        RepairPlan? plan = new RepairSearch(scenario.Request, search, candidates, failure).Run();
        return new MissingBarrierReports(scenario, sources).For(failure, plan);
    }

    Report Describe(SearchResult result) =>
        result switch
        {
            { Failure: { } failure } => Failed(failure),
            { Limit: { } limit } => Undecided(limit),
            _ => Passed(result),
        };

    Report Failed(ExecutionFailure failure)
    {
        var places = new Places(scenario, sources);
        SourceSpan span = places.FirstReportable(places.SpanOf(failure));
        var narrator = new Narrator(places, span);
        ImmutableArray<Step> steps = TraceSteps.Of(failure.Trace, narrator);

        string message = $"in {scenario.Name}, {narrator.Sentence(failure)}{StepSummary.Clause(steps)}";
        var finding = new Finding(failure.Rule, message, span, places.SpanOf(failure.Related));
        return new(finding, [], steps.AddRange(TraceSteps.Ending(failure, narrator)));
    }

    Report Undecided(string limit)
    {
        string advice = scenario.Request.Preemptions is null
            ? "raise RgCheckStates, make the scenario smaller, or bound it with Preemptions"
            : "raise RgCheckStates, make the scenario smaller, or lower its Preemptions";
        return new(
            new(Rule.Undecided, $"'{scenario.Name}' is undecided, because {limit}; {advice}", scenario.Span),
            []
        );
    }

    Report Passed(SearchResult result)
    {
        string extent = $"{Count(scenario.Threads, "thread")}, {Count(result.States, "state")}, .NET {result.Runtime}";
        string bound = scenario.Request.Preemptions is { } most
            ? $", but only executions with at most {Count(most, "preemption")} were tried"
            : "";
        string message = $"{scenario.Name}: no execution fails under {scenario.Request.Model.Name} ({extent}){bound}";
        return new(new(Rule.Proved, message, scenario.Span), []);
    }

    static string Count(int number, string noun) => number == 1 ? $"1 {noun}" : $"{number} {noun}s";
}
