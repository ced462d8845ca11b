using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Exploring;

/// <summary>Visits every state of a client once, nearest first, so that a failure comes with a shortest execution.</summary>
sealed class Search
{
    readonly Session session;
    readonly MemoryRules model;
    readonly Dictionary<Fingerprint, int> numbers = [];
    readonly List<(int Parent, Move Move)> arrivals = [];

    Search(Session session, MemoryRules model) => (this.session, this.model) = (session, model);

    public static Outcome Run(Session session, MemoryRules model)
    {
        while (true)
        {
            session.Restart();
            if (new Search(session, model).Pass() is { } outcome)
                return outcome;
        }
    }

    /// <summary>Null if the pass learned something about the cells, and so has to be made again.</summary>
    Outcome? Pass()
    {
        Contention contention = session.Contention;
        (int version, int giveUpAt, int nextLevel) = (contention.Version, int.MaxValue, 1);
        var open = new Queue<State>([session.Client.Start(session.Contents)]);
        FairCycles? cycles = session.Client.SeeksHang ? new(session.Client, model) : null;
        arrivals.Add((-1, default));
        for (int number = 0; open.Count > 0; number++)
        {
            if (number == nextLevel)
                (nextLevel, session.Depth) = (arrivals.Count, session.Depth + 1);
            // It goes on for a while, to learn more at once.
            giveUpAt = contention.Version == version ? giveUpAt : Math.Min(giveUpAt, (2 * number) + 300);
            if (number >= giveUpAt)
                return null;
            if (arrivals.Count > session.MostStates)
                return (contention.Version == version ? Starvation(cycles) : null)
                    ?? new(arrivals.Count, null, []) { StoppedAt = session.Depth };
            session.Spend(1);
            State state = open.Dequeue();
            cycles?.Add(state, session.Client.Due(session, model, state));
            List<Move> moves = Moves.From(session.Client, model, state);
            if (contention.Version == version && Races.Find(session, state, moves) is { } race)
                return Failed(PathTo(number), race);
            foreach (Move move in moves)
            {
                var machine = new Machine(session, model, state);
                try
                {
                    if (
                        session.Client.Make(machine, move) is { } next
                        && Arrive(next, number, move, open) is var target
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
        if (contention.Version != version)
            return null;
        return Starvation(cycles) ?? new(arrivals.Count, null, []);
    }

    Outcome? Starvation(FairCycles? cycles)
    {
        if (cycles?.Find() is not var (start, loop, starved))
            return null;
        List<Event> trace = [];
        State Replay(State from, List<Move> moves) =>
            moves.Aggregate(from, (before, move) => session.Client.Make(new(session, model, before, trace), move)!);
        State state = Replay(session.Client.Start(session.Contents), PathTo(start));
        int prefix = trace.Count;
        Replay(state, loop);
        return new(
            arrivals.Count,
            Traces.Hang(state, starved),
            [.. trace.Select((step, i) => step with { Repeats = i >= prefix })]
        );
    }

    int Arrive(State next, int from, Move move, Queue<State> open)
    {
        Fingerprint print = next.Fingerprint();
        if (!numbers.TryGetValue(print, out int number))
        {
            numbers[print] = number = arrivals.Count;
            arrivals.Add((from, move));
            open.Enqueue(next);
        }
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

    Outcome Failed(List<Move> path, Finding failure)
    {
        List<Event> trace = [];
        State state = session.Client.Start(session.Contents);
        try
        {
            _ = path.Aggregate(state, (before, move) => session.Client.Make(new(session, model, before, trace), move)!);
        }
        catch (FailureException)
        {
            // The last move fails again.
        }
        return new(arrivals.Count, failure, trace);
    }
}

/// <summary>What a search found.</summary>
sealed record Outcome(int States, Finding? Failure, List<Event> Trace)
{
    /// <summary>If the states ran out, the number of steps within which no execution fails.</summary>
    public int? StoppedAt { get; init; }
}
