using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>
/// Stores are never speculative, so a store stays after a load on which its value, address or execution depends, and
/// on a processor so does a load whose index depends on it. Any access stays after the load of the reference or
/// pointer that it goes through. A processor holds back every store after a branch. A
/// compiler holds back only a store that the other side of the branch cannot make, and once a branch has told it
/// about the loaded value, it may remove any later dependency on that value.
/// </summary>
static class DependencyRule
{
    /// <summary>Whether, on every path within one call of an entry, the access stays after the latest run of the load.</summary>
    public static bool Orders(ThreadGraph graph, Node load, Node access) =>
        load.Root == access.Root && !Independent(graph, load).Contains(access);

    /// <summary>Whether a branch holds back every store of later calls.</summary>
    public static bool OrdersLaterCalls(ThreadGraph graph, Node load) =>
        !Independent(graph, load).Contains(graph.Roots[load.Root].Returned)
        && !Independent(graph, load).Contains(graph.Roots[load.Root].Threw);

    static HashSet<Node> Independent(ThreadGraph graph, Node load)
    {
        if (graph.Independent.TryGetValue(load, out HashSet<Node>? known))
            return known;
        HashSet<Node> free = graph.Independent[load] = [];
        int id = load.Event.Id;
        var seen = new HashSet<State>();
        var open = new Stack<State>(load.After.Select(link => new State(link.Node, true, true, null)));
        while (open.Count > 0)
        {
            State state = open.Pop();
            if (!seen.Add(state))
                continue;
            bool held = state.Node.Event is Access access
                ? (state.ValueIsLive && access.DependsOn.Contains(id))
                    || (state.IsLatest && access.Through.Contains(id))
                    || (
                        access is { Kind: not AccessKind.Read, MayWriteNothing: false }
                        && state.OtherSide is { } side
                        && !Stores(graph, side, access.Field)
                    )
                : state.OtherSide is not null && graph.Model.TakesCodeAsWritten;
            if (!held)
                free.Add(state.Node);
            foreach ((Node next, bool crosses) in state.Node.After)
            {
                // A loop's next round has the same value, unless it runs the load again. Another call has its own.
                bool same =
                    state.Node.Event.Id != id
                    && !(crosses && (state.Node.Event is CallEvent || graph.Exits.Contains(state.Node)));
                State onward = state with
                {
                    Node = next,
                    ValueIsLive = state.ValueIsLive && same,
                    IsLatest = state.IsLatest && same,
                };
                if (onward.ValueIsLive && state.Node.Event is BranchEvent branch && branch.Mentions.Contains(id))
                {
                    Node? other = branch.DependsOn.Contains(id)
                        ? state.Node.After.Select(link => link.Node).FirstOrDefault(node => node != next)
                        : null;
                    onward = onward with
                    {
                        ValueIsLive = graph.Model.TakesCodeAsWritten,
                        OtherSide = state.OtherSide ?? other,
                    };
                }
                open.Push(onward);
            }
        }
        return free;
    }

    static bool Stores(ThreadGraph graph, Node side, string field) =>
        !graph.Model.TakesCodeAsWritten
        && ThreadGraph
            .Reach(side, node => node.After.Select(link => link.Node))
            .Any(node => node.Event is Access { Kind: not AccessKind.Read } other && other.Field == field);

    /// <param name="IsLatest">Whether a dependency that an event names is one on this run of the load.</param>
    /// <param name="ValueIsLive">The same, and no compiler can have removed it.</param>
    /// <param name="OtherSide">After a branch that depends on the load, the side that was not taken.</param>
    sealed record State(Node Node, bool IsLatest, bool ValueIsLive, Node? OtherSide);
}
