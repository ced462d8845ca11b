using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Exploring;

/// <summary>One way for a state to go on: an access takes effect, or a thread is given its choice or goes on spinning.</summary>
/// <param name="Entry">The position in the thread's pending list, or -1.</param>
/// <param name="Option">The position in the window that a load reads, the choice, or what the client starts; -1 for none.</param>
readonly record struct Move(short Thread, short Entry, int Option);

static class Moves
{
    public static List<Move> From(Client client, MemoryRules model, State state)
    {
        // A choice touches nothing shared, so it can be made first, unless that could go on for ever.
        if (Array.FindIndex(state.Threads, thread => thread.Status == Status.Choosing) is >= 0 and var chooser)
            return [new((short)chooser, -1, 0), new((short)chooser, -1, 1)];
        List<Move> moves = [.. client.Starts(state)];
        for (short number = 0; number < state.Threads.Length; number++)
        {
            ThreadState thread = state.Threads[number];
            if (thread.Status == Status.ChoosingInALoop)
                moves.AddRange([new(number, -1, 0), new(number, -1, 1)]);
            if (thread.Status is Status.Spinning or Status.Locking)
                moves.Add(new(number, -1, thread.Status == Status.Locking ? 1 : -1));
            for (short at = 0; at < thread.Pending.Count; at++)
            {
                Entry entry = thread.Pending[at];
                if (!entry.IsReal || !IsEnabled(model, thread.Pending, at))
                    continue;
                moves.Add(new(number, at, -1));
                if (entry is { Kind: AccessKind.Read, Fence: null } && !thread.Window.IsEmpty)
                    moves.AddRange(StaleReads(thread, number, at));
            }
        }
        return moves;
    }

    public static bool IsOutOfOrder(this Move move, State state) =>
        move.Entry >= 0
        && (move.Option >= 0 || state.Threads[move.Thread].Pending.FindIndex(entry => entry.IsReal) < move.Entry);

    /// <summary>Makes the move for the selected thread, which then runs as far as it can.</summary>
    public static void Take(this Machine machine, Move move)
    {
        if (move.Entry >= 0)
            machine.Perform(move.Entry, move.Option < 0 ? null : move.Option);
        else if (move.Option >= 0)
            machine.Choice = move.Option == 1;
        machine.Run();
    }

    public static Fingerprint Fingerprint(this State state)
    {
        Fingerprint print = state.Memory.Print.With((long)state.Phase);
        foreach (ThreadState thread in state.Threads)
            print = print.With(thread.Identity());
        return print;
    }

    static IEnumerable<Move> StaleReads(ThreadState thread, short number, short at) =>
        Performing
            .Together(thread.Pending, at)
            .Where(part => Order.Forwarding(thread.Pending, part) is null)
            .SelectMany(part => thread.Window.Stale(thread.Pending[part]))
            .Where(position => !thread.Window.IsInsideAStore(position))
            .Select(position => new Move(number, at, position));

    static bool AreEnabled(MemoryRules model, List<Entry> pending, int first) =>
        Performing.Together(pending, first).ToList() is var all
        && all[0] == first
        && all.TrueForAll(each => model.IsEnabled(pending, each));

    static bool IsEnabled(MemoryRules model, List<Entry> pending, int at) =>
        pending[at].IsNarrow ? AreEnabled(model, pending, at) : model.IsEnabled(pending, at);
}
