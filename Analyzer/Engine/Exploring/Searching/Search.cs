using RgCheck.Logic.Conditions;

namespace RgCheck.Engine.Exploring;

/// <summary>Visits every state of a scenario once, nearest first, so that a failure comes with a shortest execution.</summary>
sealed class Search
{
    const int FewStates = 5_000;

    readonly Session session;
    readonly Setup setup;
    readonly Dictionary<Fingerprint, int> numbers = [];
    readonly List<(int Parent, Move Move)> arrivals = [];
    readonly StateGraph graph = new();

    Search(Session session, Setup setup) => (this.session, this.setup) = (session, setup);

    /// <summary>Code that lacks a barrier has far more states than correct code, but mostly fails with few accesses out of order, so those come first.</summary>
    /// <exception cref="LimitException">The states ran out.</exception>
    public static Outcome Finish(Session session, Setup setup)
    {
        if (setup.Model.IsWeak && Run(session, setup with { MostStates = FewStates }) is { StoppedAt: null } small)
            return small;
        for (int reorderings = 1; setup.Model.IsWeak && reorderings <= 2; reorderings++)
        {
            if (Skim(session, setup, reorderings) is { Failure: not null } found)
                return found;
        }
        return Run(session, setup) is var outcome && outcome.StoppedAt is { } steps
            ? throw new LimitException(
                $"it has more than {session.MostStates} states under {setup.Model.Name}; no execution fails within {steps} steps"
            )
            : outcome;
    }

    /// <summary>Tries only some of the executions.</summary>
    public static Outcome Skim(Session session, Setup setup, int reorderings) =>
        Run(session, setup with { Reorderings = reorderings, MostStates = 10 * FewStates });

    public static Outcome Run(Session session, Setup setup)
    {
        while (true)
        {
            session.Restart();
            if (new Search(session, setup).Pass() is { } outcome)
                return outcome;
        }
    }

    /// <summary>Null if the pass learned something about the cells, and so has to be made again.</summary>
    Outcome? Pass()
    {
        Contention contention = session.Contention;
        (int version, int giveUpAt, int nextLevel) = (contention.Version, int.MaxValue, 1);
        var open = new Queue<State>([session.Harness.Start(session.Contents)]);
        List<State> ends = [];
        FairCycles? cycles = session.Harness.ChecksProgress(session) ? new(session.Harness, setup.Model) : null;
        Shortcuts? shortcuts = session.Reduces ? new() : null;
        arrivals.Add((-1, default));
        for (int number = 0; open.Count > 0; number++)
        {
            if (number == nextLevel)
                (nextLevel, session.Depth) = (arrivals.Count, session.Depth + 1);
            // It goes on for a while, to learn more at once.
            giveUpAt = contention.Version == version ? giveUpAt : Math.Min(giveUpAt, (2 * number) + 300);
            if (number >= giveUpAt)
                return null;
            if (arrivals.Count > Math.Min(session.MostStates, setup.MostStates))
                return (contention.Version == version ? Starvation(cycles) : null)
                    ?? new(arrivals.Count, null, [], []) { StoppedAt = session.Depth };
            session.Spend(1);
            session.Visited++;
            State state = open.Dequeue();
            graph.Add(isEnd: state.Phase == Phase.Ended);
            cycles?.Add(state, session.Harness.Due(session, setup, state));
            if (state.Phase == Phase.Ended)
                ends.Add(state);
            List<Move> moves = Moves.From(session.Harness, setup, state);
            if (contention.Version == version && Races.Find(session, state, moves) is { } race)
                return Failed(PathTo(number), race);
            foreach (Move move in moves)
            {
                int reordered = setup.Reorderings is null ? 0 : state.Reordered + (move.IsOutOfOrder(state) ? 1 : 0);
                if (reordered > setup.Reorderings)
                    continue;
                var machine = new Machine(session, setup, state) { Shortcuts = shortcuts };
                try
                {
                    if (
                        session.Harness.Make(machine, move) is { } next
                        && Arrive(reordered == 0 ? next : next with { Reordered = reordered }, number, move, open)
                            is var target
                    )
                        cycles?.Link(state, move, target, machine);
                }
                catch (FailureException failure) when (contention.Version == version)
                {
                    return Failed(
                        [.. PathTo(number), move],
                        new(failure.Rule, failure.Message, failure.Span ?? machine.Origin.Span, failure.Clause)
                    );
                }
                catch (FailureException)
                {
                    giveUpAt = Math.Min(giveUpAt, (2 * number) + 300);
                }
            }
        }
        if (contention.Version != version || (cycles is null && session.Harness.ChecksProgress(session)))
            return null;
        return session.Client is null && graph.FindTrap() is { } trap
            ? Failed(PathTo(trap), null)
            : Starvation(cycles) ?? new(arrivals.Count, null, [], ends);
    }

    Outcome? Starvation(FairCycles? cycles)
    {
        if (cycles?.Find() is not var (start, loop, starved))
            return null;
        List<Event> trace = [];
        State Replay(State from, List<Move> moves) =>
            moves.Aggregate(from, (before, move) => session.Harness.Make(new(session, setup, before, trace), move)!);
        State state = Replay(session.Harness.Start(session.Contents), PathTo(start));
        int prefix = trace.Count;
        Replay(state, loop);
        return new(
            arrivals.Count,
            Traces.Hang(session, state, starved),
            [.. trace.Select((step, i) => step with { Repeats = i >= prefix })],
            []
        );
    }

    int Arrive(State next, int from, Move move, Queue<State> open)
    {
        Fingerprint print = next.Fingerprint(session.Contention.HasProcessWideFence);
        if (!numbers.TryGetValue(print, out int number))
        {
            numbers[print] = number = arrivals.Count;
            arrivals.Add((from, move));
            open.Enqueue(next);
        }
        graph.Link(number);
        return number;
    }

    List<Move> PathTo(int number)
    {
        List<Move> path = [];
        for (; number > 0; number = arrivals[number].Parent)
            path.Add(arrivals[number].Move);
        path.Reverse();
        return path;
    }

    /// <param name="failure">Null for a hang at the path's end.</param>
    Outcome Failed(List<Move> path, Finding? failure)
    {
        List<Event> trace = [];
        State state = session.Harness.Start(session.Contents);
        try
        {
            state = path.Aggregate(state, (before, move) =>
                session.Harness.Make(new(session, setup, before, trace), move)!
            );
        }
        catch (FailureException) when (failure is not null)
        {
            // The last move fails again.
        }
        return new(arrivals.Count, failure ?? Traces.Hang(session, state), trace, []);
    }
}

/// <param name="Ends">If nothing fails, the states in which the scenario can end.</param>
sealed record Outcome(int States, Finding? Failure, List<Event> Trace, List<State> Ends)
{
    /// <summary>If the states ran out, the number of steps within which no execution fails.</summary>
    public int? StoppedAt { get; init; }
}
