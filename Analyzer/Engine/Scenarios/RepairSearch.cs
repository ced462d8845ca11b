using RgCheck.Engine.Barriers;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>
/// Finds the cheapest repairs after which no execution of a scenario fails. It first judges each choice by a quick search,
/// since what is cheapest against some of the executions, and prevents them all, is cheapest against all.
/// </summary>
/// <param name="asWritten">How the scenario fails with no repair.</param>
sealed class RepairSearch(
    ScenarioRequest scenario,
    IScenarioSearch search,
    ImmutableArray<Repair> candidates,
    ExecutionFailure asWritten
)
{
    /// <summary>All its searches together may do the work of so many full ones.</summary>
    const int BudgetsForAFix = 2;

    readonly Dictionary<BarrierEdit, int> positions = Enumerable
        .Range(0, candidates.Length)
        .ToDictionary(position => candidates[position].Edit);

    /// <summary>What is known of each choice, by the positions of its repairs.</summary>
    readonly Dictionary<string, Trial> trials = new() { [""] = new(asWritten, IsQuick: false, IsFinished: true) };

    long work;

    /// <summary>Null if no repairs are enough, or the budget ran out before any were found.</summary>
    public RepairPlan? Run()
    {
        try
        {
            // A quick search finds only real failures, so if no choice passes it, none passes at all.
            if (Cheapest(isQuick: true) is not { } guess)
                return null;
            if (Passes(guess, isQuick: false))
                return Plan(guess);
            return Cheapest(isQuick: false) is { } fix ? Plan(fix) : null;
        }
        catch (LimitException)
        {
            return null;
        }
    }

    ImmutableArray<BarrierEdit>? Cheapest(bool isQuick) =>
        new BarrierSearch([.. candidates.Select(each => (each.Edit, each.Cost))], edits =>
            Passes(edits, isQuick)
        ).Run();

    RepairPlan Plan(ImmutableArray<BarrierEdit> fix)
    {
        // The search for the fix has already tried it without each of its edits.
        ExecutionFailure Without(BarrierEdit edit) => Known(fix.Remove(edit))?.Failure ?? asWritten;

        bool isConfirmed = Known(fix) is { IsQuick: false, IsFinished: true };
        return new([.. fix.Select(edit => (candidates[positions[edit]], Without(edit)))], isConfirmed);
    }

    bool Passes(IEnumerable<BarrierEdit> edits, bool isQuick)
    {
        BarrierEdit[] choice = [.. edits];
        if (Known(choice) is { } earlier && (earlier.Failure is not null || !earlier.IsQuick || isQuick))
            return earlier.Failure is null;
        if (work > (long)BudgetsForAFix * scenario.MostStates)
            throw new LimitException("the search for barriers took too many states");

        ImmutableArray<SiteBarrier> barriers = [.. choice.SelectMany(edit => candidates[positions[edit]].Barriers)];
        SearchResult result = search.Search(new(scenario.Model, barriers, isQuick));
        work += result.Work;
        trials[KeyOf(choice)] = new(result.Failure, isQuick, IsFinished: result.Limit is null);
        return result.Failure is null;
    }

    Trial? Known(IEnumerable<BarrierEdit> edits) => trials.TryGetValue(KeyOf(edits), out Trial? trial) ? trial : null;

    string KeyOf(IEnumerable<BarrierEdit> edits) =>
        string.Join(" ", edits.Select(edit => positions[edit]).OrderBy(position => position));

    sealed record Trial(ExecutionFailure? Failure, bool IsQuick, bool IsFinished);
}
