namespace RgCheck.Engine.Exploring.Uses;

/// <summary>
/// A branch is <em>empty</em> if its sides meet again with no effect and no loop on the way. A compiler can then drop the
/// branch, unless something uses what the sides compute.
/// </summary>
static class EmptyBranches
{
    /// <summary>The nodes between the branch and where its sides meet; null if it is not empty.</summary>
    /// <param name="depth">How many calls were followed to get to this graph.</param>
    public static List<UseNode>? SidesOf(UseGraph graph, int branch, int depth)
    {
        // A front is a place that some side has got to. The earliest moves on, until only one is left. The head of a
        // loop counts as later than all nodes when it is reached from below, and the method's end as later still.
        int nextRound = graph.Nodes.Length;
        int end = 2 * nextRound;
        SortedSet<int> fronts = [];
        void Leave(int at)
        {
            if (graph.Nodes[at].Kind == UseKind.Return)
                fronts.Add(end);

            foreach (int next in graph.Nodes[at].Successors)
                fronts.Add(next > at ? next : nextRound + next);
        }

        List<UseNode> sides = [];
        Leave(branch);
        while (fronts.Count > 1)
        {
            int earliest = fronts.Min;
            if (earliest >= nextRound || HasOwnEffect(graph.Nodes[earliest]))
                return null;

            sides.Add(graph.Nodes[earliest]);
            fronts.Remove(earliest);
            Leave(earliest);
        }

        return CallsOnlyCompute(sides, depth) ? sides : null;
    }

    static bool HasOwnEffect(UseNode node) => node.Kind == UseKind.Effect || node.MayThrow;

    static bool CallsOnlyCompute(IEnumerable<UseNode> nodes, int depth) =>
        nodes.Where(node => node.Kind == UseKind.Call).All(call => OnlyComputes(call, depth));

    static bool OnlyComputes(UseNode call, int depth)
    {
        if (depth == ValueUse.DeepestCall || call.Callee() is not { } callee)
            return false;

        bool loops = callee.Nodes.Where((node, at) => node.Successors.Any(next => next <= at)).Any();
        return !loops && !callee.Nodes.Any(HasOwnEffect) && CallsOnlyCompute(callee.Nodes, depth + 1);
    }
}
