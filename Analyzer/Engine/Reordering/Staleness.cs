using RgCheck.Engine.Proving;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using Names = RgCheck.Logic.Conditions.Literals;

namespace RgCheck.Engine.Reordering;

/// <summary>Sets the literals of the stale-load rule: which loads read a past state, and what is known of it.</summary>
static class Staleness
{
    public static IEnumerable<Node> Loads(Reorderings order) =>
        order.Graph.Accesses.Where(node => node.Access.Kind == AccessKind.Read && order.IsRacy(node.Access));

    /// <param name="keeps">Whether a step's lemma may be used.</param>
    public static HashSet<string> Literals(Prover prover, Reorderings order, Func<string, bool> keeps)
    {
        Dictionary<int, Node[]> stale = Loads(order)
            .GroupBy(node => node.Event.Id)
            .Where(copies => copies.Any(copy => order.OfLoad(copy).IsStale))
            .ToDictionary(copies => copies.Key, copies => copies.ToArray());
        HashSet<string> set = [.. stale.Keys.Select(Names.Stale)];
        set.UnionWith(
            stale.Where(each => each.Value.Any(copy => Lags(order, copy))).Select(each => Names.Lags(each.Key))
        );
        set.UnionWith(
            stale.Where(each => each.Value.Any(copy => IsHoisted(order, copy))).Select(each => Names.Hoisted(each.Key))
        );
        foreach ((Past past, int position) in prover.Plan.Pasts.Select((past, position) => (past, position)))
        {
            if (!stale.TryGetValue(past.Load, out Node[]? copies) || !copies.All(copy => Applies(order, past, copy)))
                continue;
            int[] steps =
            [
                .. copies
                    .SelectMany(copy => OwnSteps(order, past, copy))
                    .Where(node => node.Event is Access or Waypoint)
                    .Select(node => node.Event.Id)
                    .Distinct(),
            ];
            IEnumerable<int> kept = Enumerable
                .Range(0, prover.Plan.Transitivity.Length)
                .Where(part => steps.All(step => keeps(Names.Keeps(step, part))));
            set.UnionWith(prover.Transitive(kept).Select(part => Names.Spans(position, part)));
        }
        return set;
    }

    static bool Lags(Reorderings order, Node load) =>
        order.OfLoad(load).InThisCall.Count > 0
        && ThreadGraph
            .Reach(load, node => node.After.Select(link => link.Node))
            .Any(node => node != load && order.OfLoad(load).InThisCall.Contains(node));

    /// <summary>Whether the load lies on a cycle with nothing on it that acquires.</summary>
    static bool IsHoisted(Reorderings order, Node load)
    {
        MemoryRules model = order.Graph.Model;
        bool Acquires(Node node) =>
            node.Event is Access access
            && model.Acquires(access.Kind, order.Barriers.StrengthOf(access))
            && (node == load || !UnusedReadRule.MayBeDeleted(order.Graph, node, load.Access));
        bool HoldsReads(BarrierKind fence) => model.Keeps(AccessKind.Read, fence, AccessKind.Read);
        IEnumerable<Node> Onward(Node node) =>
            Acquires(node) || order.Barriers.FencesAt(node.Event).Any(HoldsReads)
                ? []
                : node.After.Select(link => link.Node);
        return !model.TakesCodeAsWritten && ThreadGraph.Reach(load, Onward).SelectMany(Onward).Contains(load);
    }

    static bool Applies(Reorderings order, Past past, Node load)
    {
        Node other = load.Sibling(past.Other);
        return past.Kind switch
        {
            PastKind.SinceStep => !other.Before.Any(link => order.OfLoad(load).Window.Contains(link.Node)),
            // A forwarded load counts as reading the state just after its store, which a later load may precede.
            PastKind.SinceLoad => order.IsRacy(other.Access)
                && !order.OfLoad(load).InThisCall.Contains(other)
                && !order.OfLoad(other).MayBeForwarded
                && !CanBeOlderThanDeleted(order, load, other),
            _ => true,
        };
    }

    /// <summary>
    /// A load that is deleted holds no later one back. The proof may then choose the state that it "reads", and can choose that
    /// of the later load, unless that one goes further back.
    /// </summary>
    static bool CanBeOlderThanDeleted(Reorderings order, Node load, Node earlier) =>
        order
            .OfLoad(load)
            .Overtaken.Except(order.OfLoad(earlier).Window)
            .Except(order.Graph.Between(earlier, load))
            .Any() && UnusedReadRule.MayBeDeleted(order.Graph, earlier, load.Access);

    static IEnumerable<Node> OwnSteps(Reorderings order, Past past, Node load)
    {
        Node other = load.Sibling(past.Other);
        return past.Kind switch
        {
            PastKind.UntilNow => order.OfLoad(load).Window,
            PastKind.SinceStep => order.Graph.Between(other, load),
            _ => order.Graph.Between(other, load).Concat(order.OfLoad(other).Window),
        };
    }
}
