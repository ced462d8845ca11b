using RgCheck.Explorer.Harnesses;
using RgCheck.Explorer.Interpreter;

namespace RgCheck.Explorer.Search;

/// <param name="Limit">See <see cref="SearchResult.Limit"/>.</param>
sealed record Verdict(int States, Witness? Witness, string? Limit);

/// <summary>
/// The entry to this folder: the passes of one search. The main pass tries every execution, shortest first, so a failure
/// that it finds is a shortest one. If that takes long, it is put aside for passes that are quicker to find most bugs: with
/// few preemptions, and with few accesses out of order. Those run again with the whole budget if the main pass cannot
/// finish. Any pass starts again when it has learned something.
/// </summary>
sealed class Strategy(World world, Setup setup, ScenarioHarness harness, int mostStates)
{
    const int OperationsPerState = 2_000;

    /// <summary>What the main pass gets before the quick ones have their turn.</summary>
    const int FirstStates = 40_000;

    const int QuickStates = 15_000;
    const int QuickPreemptions = 2;
    const int QuickReorderings = 2;

    /// <summary>The states that all its passes have expanded.</summary>
    public long Work { get; private set; }

    /// <summary>See <see cref="Pass.Ended"/>. </summary>
    public Action<State>? Ended { get; init; }

    /// <summary>Tries only the executions with at most one access out of order.</summary>
    public Verdict Skim(int? preemptions)
    {
        Pass pass = Run(new(Reorderings: 1, preemptions), Math.Min(mostStates, FirstStates)).Pass;
        return new(pass.States, pass.Witness, null);
    }

    /// <param name="preemptions">If given, executions with more need not be tried.</param>
    public Verdict Finish(int? preemptions)
    {
        var bounds = new Bounds(Preemptions: preemptions);
        (Pass main, PassStatus status) = Run(bounds, Math.Min(mostStates, FirstStates));
        if (status == PassStatus.Paused && mostStates > FirstStates)
        {
            if (
                QuickBounds(preemptions)
                    .Select(quick => Run(quick, QuickStates).Pass)
                    .FirstOrDefault(pass => pass.Witness is not null) is
                { } found
            )
                return new(found.States, found.Witness, null);

            (main, status) = Run(bounds, mostStates, main);
        }

        if (status is PassStatus.Complete or PassStatus.Failed)
            return new(main.States, main.Witness, null);

        string limit =
            status == PassStatus.OutOfOperations
                ? $"its threads ran more than {(long)OperationsPerState * mostStates} operations"
                : $"it has more than {mostStates} states";
        return FallBack(
            FormattableString.Invariant(
                $"{limit} under {setup.Model.Name}; no execution fails within {main.Depth} steps"
            ),
            preemptions
        );
    }

    IEnumerable<Bounds> QuickBounds(int? preemptions)
    {
        int? reorderings = setup.Model.IsWeak ? QuickReorderings : null;
        for (int allowed = 0; allowed <= Math.Min(QuickPreemptions, preemptions ?? QuickPreemptions); allowed++)
            yield return new(reorderings, allowed, GoesDeep: true);

        for (int allowed = 1; allowed <= reorderings; allowed++)
            yield return new(allowed, preemptions);
    }

    /// <summary>Allows one more preemption at a time, for as long as the budget lasts.</summary>
    Verdict FallBack(string limit, int? preemptions)
    {
        int budget = mostStates;
        int finished = -1;
        while (budget > 0 && finished + 1 <= (preemptions ?? int.MaxValue))
        {
            (Pass pass, PassStatus status) = Run(new(Preemptions: finished + 1, GoesDeep: true), budget);
            if (status == PassStatus.Failed)
                return new(pass.States, pass.Witness, null);

            if (status != PassStatus.Complete)
                break;

            budget -= pass.States;
            finished++;
        }

        string preempted = finished == 1 ? "1 preemption" : FormattableString.Invariant($"{finished} preemptions");
        return new(mostStates, null, finished < 0 ? limit : $"{limit}, or with at most {preempted}");
    }

    /// <param name="paused">A pass with the same bounds to go on with.</param>
    (Pass Pass, PassStatus Status) Run(Bounds bounds, int states, Pass? paused = null)
    {
        while (true)
        {
            Pass pass = paused is { IsOutdated: false } ? paused : NewPass(bounds);
            int before = pass.Expanded;
            PassStatus status = pass.Run(states);
            Work += pass.Expanded - before;
            if (status != PassStatus.Outdated)
                return (pass, status);
        }
    }

    Pass NewPass(Bounds bounds) =>
        new(world, setup, bounds, harness.MainThread(world), (long)OperationsPerState * mostStates) { Ended = Ended };
}
