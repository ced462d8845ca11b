namespace RgCheck.Engine.Exploring;

/// <summary>
/// A thread in one state makes a move in the same way whenever the cells that it reads hold the same. So each such step
/// is interpreted once in a pass, and replayed after that, and states share their threads.
/// </summary>
sealed class Shortcuts
{
    const int MostReads = 200,
        MostNodes = 500_000;

    readonly Dictionary<(Fingerprint Thread, Move Move), Node> starts = [];
    int nodes;

    public void Take(Machine machine, Move move)
    {
        ThreadState thread = machine.Threads[move.Thread];
        (Fingerprint, Move) key = (thread.Identity(machine.Contention.HasProcessWideFence), move);
        Node? node = starts.TryGetValue(key, out Node? first) ? first : null;
        while (node is { Step: null })
            node = node.Next.TryGetValue(machine.Memory.At(node.Slot), out Node? next) ? next : null;
        if (node?.Step is { } known)
        {
            machine.Replay(move.Thread, known);
            return;
        }
        var step = new Recording(machine.Memory);
        machine.Recording = step;
        machine.Select(move.Thread);
        machine.Take(move);
        machine.Recording = null;
        if (step.IsSpoilt || step.Reads.Count > MostReads || nodes > MostNodes)
            return;
        step.Finish(machine.Thread, machine.Memory);
        node = first ?? (starts[key] = new());
        foreach (int slot in step.Reads)
        {
            // Two threads that are merged may still differ in what cannot matter, and so read other cells.
            if (node.Step is not null || (node.Next.Count > 0 && node.Slot != slot))
                return;
            node.Slot = slot;
            node = node.Next.TryGetValue(step.Start.At(slot), out Node? next)
                ? next
                : node.Next[step.Start.At(slot)] = new();
            nodes++;
        }
        node.Step = node.Next.Count == 0 ? step : null;
    }

    sealed class Node
    {
        public int Slot { get; set; }

        public Dictionary<int, Node> Next { get; } = [];

        public Recording? Step { get; set; }
    }
}

/// <summary>All that one step of a thread saw of the rest of the state, and did to it.</summary>
sealed class Recording(Memory start)
{
    readonly HashSet<int> seen = [],
        written = [];

    public Memory Start => start;

    /// <summary>The slots that it read before it wrote them, in order.</summary>
    public List<int> Reads { get; } = [];

    public (int Slot, int Content)[] Writes { get; private set; } = [];

    /// <summary>Its accesses to quiet cells, which may race with those of other threads.</summary>
    public List<Entry> Quiet { get; } = [];

    public List<Past> Announced { get; } = [];

    public ThreadState? Thread { get; private set; }

    /// <summary>Whether it used the other threads in some further way.</summary>
    public bool IsSpoilt { get; set; }

    public void Read(int slot)
    {
        if (!written.Contains(slot) && seen.Add(slot))
            Reads.Add(slot);
    }

    public void Write(int slot) => written.Add(slot);

    public void Finish(ThreadState thread, Memory end) =>
        (Thread, Writes) = (thread, [.. written.Select(slot => (slot, end.At(slot)))]);
}
