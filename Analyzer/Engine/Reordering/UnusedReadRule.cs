using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>
/// The JIT may delete a read whose value is unused, volatile or not. Such a read needs no order itself, as it has no effect.
/// But it passes no order on from an earlier access to a later one, and it keeps no other read inside a loop.
/// A read counts as unused unless it decides a write, or whether the later access runs. To return its value is no use, since
/// the method may be inlined in a caller that drops the result.
/// </summary>
static class UnusedReadRule
{
    /// <summary>Whether the load may be gone from code in which the later access still runs.</summary>
    public static bool MayBeDeleted(ThreadGraph graph, Node load, Access later)
    {
        if (graph.Model.TakesCodeAsWritten || load.Event is not Access { Kind: AccessKind.Read })
            return false;
        if (graph.Deletable.TryGetValue((load, later.Field), out bool known))
            return known;

        bool isUsed = Onward(load, load).Any(node => Uses(node, load, later.Field));
        return graph.Deletable[(load, later.Field)] = !isUsed;
    }

    static bool Uses(Node node, Node load, string laterField)
    {
        int id = load.Event.Id;
        return node.Event switch
        {
            Access access when Stays(access, laterField) => access.DependsOn.Contains(id)
                || access.Through.Contains(id),
            BranchEvent branch when branch.DependsOn.Contains(id) => SidesDiffer(node, load, laterField),
            _ => false,
        };
    }

    /// <summary>A compiler may drop a branch whose sides do the same.</summary>
    static bool SidesDiffer(Node branch, Node load, string laterField)
    {
        HashSet<(string Field, AccessKind Kind)> Effects(Node side) =>
            [
                .. Onward(side, load)
                    .Select(node => node.Event)
                    .OfType<Access>()
                    .Where(access => access == load.Event || Stays(access, laterField))
                    .Select(access => (access.Field, access.Kind)),
            ];

        return branch.After is [var (one, _), var (other, _)] && !Effects(one).SetEquals(Effects(other));
    }

    static bool Stays(Access access, string laterField) => access.Kind != AccessKind.Read || access.Field == laterField;

    /// <summary>The nodes from a start up to the next run of the load.</summary>
    static HashSet<Node> Onward(Node start, Node load)
    {
        HashSet<Node> reached = [start];
        foreach ((Node next, _) in start.After)
            reached.UnionWith(
                ThreadGraph.Reach(next, node => node == load ? [] : node.After.Select(link => link.Node))
            );
        return reached;
    }
}
