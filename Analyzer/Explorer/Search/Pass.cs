using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Search;

/// <summary>An execution that fails.</summary>
/// <param name="Path">Its moves from the start. For a failing step, the last of them is that step.</param>
/// <param name="Loop">For a starvation, the moves that it then repeats.</param>
/// <param name="Starved">The one thread that waits while others go on.</param>
sealed record Witness(WitnessKind Kind, State Start, List<Move> Path, List<Move> Loop, ObjectName? Starved = null)
{
    /// <summary>If it ends with an exception from inside a library: another execution, in which an assertion fails.</summary>
    public Witness? FailedAssertion { get; init; }
}

enum WitnessKind
{
    FailingStep,
    Race,
    Hang,
}

enum PassStatus
{
    /// <summary>It has used up the states that it was given, and can go on with more.</summary>
    Paused,
    Complete,
    Failed,

    /// <summary>Something was learned that it took to be otherwise, so it counts for nothing.</summary>
    Outdated,
    OutOfOperations,
}

/// <summary>
/// Visits each state of a scenario once. A batch of states is expanded on all cores, and the results are then taken in, in
/// order, on one. So the numbers of the states, and the failure that is found first, do not depend on timing.
/// </summary>
sealed class Pass
{
    const int SmallestParallelBatch = 8;

    /// <summary>After the first lesson, a pass goes on for as long again and this much more, to learn more at once.</summary>
    const int StatesAfterLesson = 300;

    /// <summary>After a deadlock or a library's exception, it goes on likewise, since an assertion that fails says more.</summary>
    const int StatesAfterVagueFailure = 5_000;

    readonly World world;
    readonly State start;
    readonly int version;
    readonly bool reportsTwo;
    readonly long mostOperations;
    readonly StepCache? cache;
    readonly Expander expander;
    readonly Frontier frontier;
    readonly FairCycles? cycles;

    /// <summary>Null for a pass that bounds reorderings. Such a pass only looks ahead of one that does not.</summary>
    readonly EndSearch? endSearch;
    readonly StateGraph graph = new();
    readonly Dictionary<Fingerprint, int> numbers = [];
    readonly List<(int Parent, Move Move)> arrivals = [];
    long operations;
    Witness? libraryException;
    bool hasCutMoves;
    int lastExpanded;
    long stopAt = long.MaxValue;

    public Pass(World world, Setup setup, Bounds bounds, ThreadSnapshot main, long mostOperations)
    {
        this.world = world;
        this.mostOperations = mostOperations;
        version = world.Knowledge.Version;
        reportsTwo = !setup.Model.IsWeak;
        start = new(Memory.Empty, [main]);
        cache = world.Knowledge.Reduces ? new() : null;
        expander = new(world, setup, bounds, cache, numbers.ContainsKey);
        frontier = new(bounds.GoesDeep);
        endSearch = bounds.Reorderings is null ? new(world, setup, start, mostOperations) : null;
        cycles = world.Knowledge.Knows(Fact.PromisesProgress, null) ? new(setup.Model) : null;
        Arrive(start.Print(), start, -1, default);
    }

    /// <summary>Told of each state in which every thread has ended.</summary>
    public Action<State>? Ended { get; init; }

    public int States => arrivals.Count;
    public int Expanded { get; private set; }

    public Witness? Witness { get; private set; }

    /// <summary>For a pass that takes the nearest states first: within how many steps no execution fails.</summary>
    public int Depth => PathTo(lastExpanded).Count;

    public bool IsOutdated => world.Knowledge.Version != version;

    public PassStatus Run(int mostStates)
    {
        while (!frontier.IsEmpty && Expanded < stopAt && States <= mostStates && operations <= mostOperations)
        {
            world.Cancellation.ThrowIfCancellationRequested();
            ExpandBatch(frontier.TakeBatch());
            if (Witness is not null)
                return PassStatus.Failed;
        }

        if (IsOutdated)
            return PassStatus.Outdated;

        // The search for an end can learn something too.
        Witness? found = libraryException ?? FindHang();
        if (IsOutdated)
            return PassStatus.Outdated;

        Witness = found;

        if (endSearch is { IsOutOfOperations: true })
            return PassStatus.OutOfOperations;

        if (Witness is not null)
            return PassStatus.Failed;

        if (frontier.IsEmpty)
            return PassStatus.Complete;

        return operations > mostOperations ? PassStatus.OutOfOperations : PassStatus.Paused;
    }

    void ExpandBatch((int Number, State State)[] batch)
    {
        var expansions = new Expansion[batch.Length];
        void Expand(int at) => expansions[at] = expander.Expand(batch[at].State);

        if (batch.Length >= SmallestParallelBatch)
            Workers.For(batch.Length, Expand);
        else
            Enumerable.Range(0, batch.Length).ToList().ForEach(Expand);

        Expanded += batch.Length;
        if (world.Knowledge.Commit(version))
        {
            cache?.Clear();
            stopAt = Math.Min(stopAt, (2L * Expanded) + StatesAfterLesson);
        }

        for (int at = 0; at < batch.Length && Witness is null; at++)
            TakeIn(batch[at].Number, batch[at].State, expansions[at]);
    }

    void TakeIn(int number, State state, Expansion expansion)
    {
        lastExpanded = number;
        operations += expansion.Operations;
        hasCutMoves |= expansion.IsCut;
        if (!IsOutdated && WitnessAt(number, expansion) is { } found)
            Report(found, expansion.HasRace ? null : expansion.Failing?.Failure);

        if (state.Threads.Length == 0 && !IsOutdated)
            Ended?.Invoke(state);

        if (expansion.Moves.Count == 0 && !state.IsEnd)
            stopAt = Math.Min(stopAt, (2L * Expanded) + StatesAfterVagueFailure);

        bool mayEndUnseen = expansion.Failing is not null || (expansion.IsCut && endSearch is null);
        graph.Expand(number, mayEnd: state.IsEnd || mayEndUnseen);
        cycles?.Expand(number, state, expansion.Moves);
        foreach (Successor successor in expansion.Successors)
        {
            if (!numbers.TryGetValue(successor.Print, out int target))
                target = Arrive(successor.Print, successor.State!, number, successor.Move);

            graph.Link(target);
            cycles?.Link(number, state, successor, target);
        }
    }

    /// <summary>
    /// A library that is misused can throw almost anything, which says less than an assertion of the user's does. So the
    /// pass goes on for a while, and both are reported.
    /// </summary>
    void Report(Witness found, StepFailure? failure)
    {
        if (libraryException is not null)
        {
            Witness = failure?.Rule == Rule.Assertion ? libraryException with { FailedAssertion = found } : null;
            return;
        }

        if (
            !reportsTwo
            || failure
                is not { Rule: Rule.Safety, Place: { Site.Owner: not CodeOwner.User, Blamed.Kind: SiteKind.Call } }
        )
        {
            Witness = found;
            return;
        }

        libraryException = found;
        stopAt = Math.Min(stopAt, (2L * Expanded) + StatesAfterVagueFailure);
    }

    Witness? WitnessAt(int number, Expansion expansion)
    {
        if (expansion.HasRace)
            return new(WitnessKind.Race, start, PathTo(number), []);

        return expansion.Failing is { } failing
            ? new(WitnessKind.FailingStep, start, [.. PathTo(number), failing.Move], [])
            : null;
    }

    int Arrive(Fingerprint print, State state, int parent, Move move)
    {
        int number = arrivals.Count;
        numbers[print] = number;
        arrivals.Add((parent, move));
        graph.Add();
        frontier.Add(number, state);
        return number;
    }

    Witness? FindHang()
    {
        foreach (int trap in graph.FindTraps())
        {
            List<Move> path = PathTo(trap);
            bool mayEndBeyondBound = hasCutMoves && endSearch?.MayEndAfter(path) == true;
            if (!mayEndBeyondBound)
                return new(WitnessKind.Hang, start, path, []);
        }

        return cycles?.Find(States) is { } cycle
            ? new(WitnessKind.Hang, start, PathTo(cycle.Start), cycle.Loop, cycle.Starved)
            : null;
    }

    List<Move> PathTo(int number)
    {
        List<Move> path = [];
        for (; number > 0; number = arrivals[number].Parent)
            path.Add(arrivals[number].Move);

        path.Reverse();
        return path;
    }
}
