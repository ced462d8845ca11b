namespace RgCheck.Explorer.Search;

/// <summary>The steps between states, kept to find those from which the scenario can no longer end.</summary>
sealed class StateGraph
{
    readonly List<Node> nodes = [];
    readonly List<int> targets = [];
    int current;

    /// <summary>Adds the next state. Until it is expanded, nothing is known against its ending.</summary>
    public void Add() => nodes.Add(new(0, 0, MayEnd: true));

    /// <summary>The links that follow are this state's.</summary>
    public void Expand(int state, bool mayEnd)
    {
        current = state;
        nodes[state] = new(targets.Count, 0, mayEnd);
    }

    public void Link(int target)
    {
        targets.Add(target);
        nodes[current] = nodes[current] with { Count = nodes[current].Count + 1 };
    }

    /// <summary>The first state of each set that no step leaves and that has no end in it, in order.</summary>
    public IEnumerable<int> FindTraps()
    {
        bool[] canEnd = CanEnd();
        if (Array.IndexOf(canEnd, false) < 0)
            return [];

        // A state that cannot end leads only to others that cannot.
        IEnumerable<int> Onward(int state) => canEnd[state] ? [] : TargetsOf(state);

        return Components
            .Of(nodes.Count, Onward)
            .Where(component =>
                !canEnd[component[0]] && component.ToHashSet().IsSupersetOf(component.SelectMany(TargetsOf))
            )
            .Select(component => component.Min())
            .Order();
    }

    IEnumerable<int> TargetsOf(int state) =>
        Enumerable.Range(nodes[state].First, nodes[state].Count).Select(link => targets[link]);

    /// <summary>Follows the links backwards from the ends.</summary>
    bool[] CanEnd()
    {
        int[] lastLinkTo = new int[nodes.Count];
        Array.Fill(lastLinkTo, -1);
        var incoming = new (int Source, int Previous)[targets.Count];
        for (int state = 0; state < nodes.Count; state++)
        {
            for (int link = nodes[state].First; link < nodes[state].First + nodes[state].Count; link++)
            {
                incoming[link] = (state, lastLinkTo[targets[link]]);
                lastLinkTo[targets[link]] = link;
            }
        }

        bool[] canEnd = [.. nodes.Select(node => node.MayEnd)];
        var open = new Stack<int>(Enumerable.Range(0, nodes.Count).Where(state => canEnd[state]));
        while (open.TryPop(out int state))
        {
            for (int link = lastLinkTo[state]; link >= 0; link = incoming[link].Previous)
            {
                int source = incoming[link].Source;
                if (!canEnd[source])
                    open.Push(source);

                canEnd[source] = true;
            }
        }

        return canEnd;
    }

    readonly record struct Node(int First, int Count, bool MayEnd);
}
