namespace RgCheck.Engine.Exploring.Uses;

/// <summary>What becomes of a value within one call.</summary>
enum Fate
{
    Unused,

    /// <summary>It bears only on the call's result, so it is used just if the caller uses that.</summary>
    Returned,

    Used,
}

/// <summary>
/// The runtime may delete a read whose value is unused, volatile or not, so such a read orders nothing. This follows a value
/// forward from where it is made, through computations, into calls and through <see cref="EmptyBranches"/>. It is used if
/// it reaches an effect, or decides whether one happens.
/// </summary>
sealed class ValueUse
{
    /// <summary>How deep calls are followed. An argument of a deeper one counts as used.</summary>
    public const int DeepestCall = 4;

    readonly UseGraph graph;
    readonly int depth;

    /// <summary>A holding says that the slot may depend on the value when the node is about to run.</summary>
    readonly HashSet<(int Node, int Slot)> holdings = [];
    readonly Queue<(int Node, int Slot)> open = new();

    Fate fate = Fate.Unused;

    ValueUse(UseGraph graph, int depth)
    {
        this.graph = graph;
        this.depth = depth;
    }

    /// <summary>The fate of what a node writes.</summary>
    public static Fate OfOutputs(UseGraph graph, int node)
    {
        var use = new ValueUse(graph, depth: 0);
        use.HoldOutputs(graph.Nodes[node]);
        return use.Follow();
    }

    Fate Follow()
    {
        while (open.Count > 0 && fate != Fate.Used)
        {
            (int at, int slot) = open.Dequeue();
            UseNode node = graph.Nodes[at];
            if (node.Addresses.Contains(slot))
                return Fate.Used;

            if (node.Inputs.Contains(slot))
                Consume(at, slot);

            if (!node.Outputs.Contains(slot))
                Hold(node.Successors, slot);

            Hold(node.Handlers, slot);
        }

        return fate;
    }

    void Consume(int at, int slot)
    {
        UseNode node = graph.Nodes[at];
        switch (node.Kind)
        {
            case UseKind.Computation:
                HoldOutputs(node);
                break;
            case UseKind.Branch:
                Decide(at);
                break;
            case UseKind.Call:
                Pass(node, slot);
                break;
            case UseKind.Return:
                Note(Fate.Returned);
                break;
            default:
                Note(Fate.Used);
                break;
        }
    }

    /// <summary>Whatever the sides of an empty branch write or return depends on its condition.</summary>
    void Decide(int branch)
    {
        if (EmptyBranches.SidesOf(graph, branch, depth) is not { } sides)
        {
            Note(Fate.Used);
            return;
        }

        foreach (UseNode node in sides)
        {
            HoldOutputs(node);
            if (node.Kind == UseKind.Return)
                Note(Fate.Returned);
        }
    }

    void Pass(UseNode call, int slot)
    {
        if (depth == DeepestCall || call.Callee() is not { } callee)
        {
            Note(Fate.Used);
            return;
        }

        var inner = new ValueUse(callee, depth + 1);
        for (int position = 0; position < call.Inputs.Length; position++)
        {
            if (call.Inputs[position] == slot)
                inner.Hold([0], callee.FirstParameter + position);
        }

        Fate inCallee = inner.Follow();
        if (inCallee == Fate.Returned)
            HoldOutputs(call);
        else
            Note(inCallee);
    }

    void Note(Fate found)
    {
        if (found > fate)
            fate = found;
    }

    void HoldOutputs(UseNode node)
    {
        foreach (int slot in node.Outputs)
            Hold(node.Successors, slot);
    }

    void Hold(int[] nodes, int slot)
    {
        foreach (int node in nodes)
        {
            if (holdings.Add((node, slot)))
                open.Enqueue((node, slot));
        }
    }
}
