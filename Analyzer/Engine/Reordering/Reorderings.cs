using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>Finds what an access may overtake, by searching back from it through loops, returns and the thread's earlier calls.</summary>
/// <param name="holds">Whether a lemma may be used.</param>
sealed class Reorderings(ThreadGraph graph, BarrierSet barriers, Func<string, bool> holds)
{
    readonly Dictionary<Node, Overtaking> ofLoads = [];

    public ThreadGraph Graph => graph;

    public BarrierSet Barriers => barriers;

    /// <summary>No other thread changes what it reads, so it is as good as local code.</summary>
    public bool IsExempt(Access access) =>
        access is { Kind: AccessKind.Read, Sharing: Sharing.Racy } && holds(Literals.Exempt(access.Id));

    public bool IsUnshared(Access access) => holds(Literals.Unshared(access.Id));

    public bool IsOwned(Access access) =>
        (access.Sharing == Sharing.Owned || holds(Literals.Owned(access.Id))) && !IsUnshared(access);

    public bool IsRacy(Access access) =>
        access.Sharing == Sharing.Racy && !IsOwned(access) && !IsUnshared(access) && !IsExempt(access);

    /// <summary>The racy accesses that a racy load may overtake.</summary>
    public Overtaking OfLoad(Node load)
    {
        if (ofLoads.TryGetValue(load, out Overtaking? known))
            return known;

        Overtaking overtaking = Search(load, load.Access, IsRacy, Scope.Proof);
        if (graph.Routines[load.Root].IsAtomic)
        {
            HashSet<Node> sinceCaller = Search(load, load.Access, _ => false, Scope.Callers).Window;
            overtaking.OvertakesCaller = sinceCaller.Count > 0;
            overtaking.Window.UnionWith(sinceCaller);
        }

        return ofLoads[load] = overtaking;
    }

    /// <param name="later">What happens at the start: its own access, or one that stands for the caller's next.</param>
    /// <param name="counts">The earlier accesses of interest.</param>
    public Overtaking Search(Node start, Access later, Func<Access, bool> counts, Scope scope)
    {
        if (later.MayWriteNothing)
            later = later with { Kind = AccessKind.Read };

        var result = new Overtaking();
        Strength strength = barriers.StrengthOf(later);
        var leadsTo = new Dictionary<Trail, List<Trail>>();
        var open = new Queue<Trail>();
        List<Trail> hits = [];
        void Continue(Trail trail, Trail? arrived)
        {
            foreach ((Node node, bool crosses) in Earlier(trail, start.Root, scope))
            {
                bool leaves = trail.Node == graph.Roots[trail.Node.Root].Entry;
                Trail next = trail with
                {
                    Node = node,
                    Crossed = trail.Crossed || crosses,
                    LeftCall = trail.LeftCall || leaves,
                    Via = leaves ? null : trail.Via,
                };
                if (leaves && trail.Node.Before.All(link => link.Node != node))
                    next = next with
                    {
                        Follower = graph.Routines[node.Root].ChangesState ? null : trail.Follower ?? trail.Node.Root,
                    };
                if (!leadsTo.TryGetValue(next, out List<Trail>? onward))
                {
                    leadsTo[next] = onward = [];
                    open.Enqueue(next);
                }
                if (arrived is not null)
                    onward.Add(arrived);
            }
        }
        bool Held(AccessKind earlier) => graph.Model.Keeps(earlier, Strength.Plain, later.Kind, strength);
        if (!Held(AccessKind.Read) || !Held(AccessKind.Write))
            Continue(new(start, Held(AccessKind.Read), Held(AccessKind.Write)), null);
        while (open.Count > 0)
        {
            Trail arrived = open.Dequeue(),
                trail = arrived;
            if (trail.Node == graph.Roots[start.Root].Entry && !trail.LeftCall)
            {
                result.PassesEntry = true;
                result.PassesCallersReads |= !trail.HoldsReads;
            }
            if (scope == Scope.Callers && trail.Node == graph.Roots[trail.Node.Root].Entry)
                hits.Add(arrived);
            if (trail.Node.Event is Access earlier)
            {
                bool sameCell =
                    earlier.Cell != "" && earlier.Cell == later.Cell && (earlier.CellIsFixed || !trail.Crossed);
                bool unordered = !Ordered(trail, earlier, start, later, sameCell);
                bool aliases = earlier.Kind != AccessKind.Read && earlier.Field == later.Field;
                result.MayBeForwarded |= aliases && unordered;
                // By the store rule, all that matters is before a racy store, and nothing at its location passes it unseen.
                bool retires = scope == Scope.Proof && earlier.Kind != AccessKind.Read && IsRacy(earlier);
                if (
                    unordered
                        ? retires && sameCell
                        : retires || graph.Model.Releases(earlier.Kind, barriers.StrengthOf(earlier))
                )
                    continue;
                if (unordered && counts(earlier))
                    hits.Add(arrived);
                bool depends = !(earlier.DependsOn.IsEmpty && earlier.Through.IsEmpty);
                bool links = !unordered && depends && !UnusedReadRule.MayBeDeleted(graph, trail.Node, later);
                trail = trail with
                {
                    PassedOwnWrite = trail.PassedOwnWrite || aliases,
                    Via = links ? trail.Node : trail.Via,
                };
            }
            foreach (BarrierKind fence in barriers.FencesAt(trail.Node.Event))
            {
                trail = trail with
                {
                    HoldsReads = trail.HoldsReads || graph.Model.Keeps(AccessKind.Read, fence, later.Kind),
                    HoldsWrites = trail.HoldsWrites || graph.Model.Keeps(AccessKind.Write, fence, later.Kind),
                };
            }
            if (!trail.HoldsReads || !trail.HoldsWrites)
                Continue(trail, arrived);
        }
        result.Overtaken.AddRange(hits.Select(hit => hit.Node).Distinct());
        result.InThisCall.UnionWith(hits.Where(hit => !hit.LeftCall).Select(hit => hit.Node));
        var inWindow = new HashSet<Trail>(hits);
        for (var rest = new Stack<Trail>(hits); rest.Count > 0; )
        {
            foreach (Trail next in leadsTo[rest.Pop()].Where(inWindow.Add))
                rest.Push(next);
        }
        result.Window.UnionWith(inWindow.Select(trail => trail.Node));
        return result;
    }

    bool Ordered(Trail trail, Access earlier, Node start, Access later, bool sameCell) =>
        (earlier.Kind != AccessKind.Write && trail.HoldsReads)
        || (earlier.Kind != AccessKind.Read && trail.HoldsWrites)
        || graph.Model.Keeps(earlier.Kind, barriers.StrengthOf(earlier), later.Kind, barriers.StrengthOf(later))
        || (sameCell && later.Kind != AccessKind.Read)
        || (earlier.Node is not null && earlier.Node == later.StoredNode && !trail.Crossed)
        || (earlier.Kind == AccessKind.Read && sameCell && graph.Model.KeepsReadsOfOneLocation && !trail.PassedOwnWrite)
        || (earlier.Kind != AccessKind.Write && trail.Via is { } via && DependencyRule.Orders(graph, trail.Node, via))
        || (
            earlier.Kind != AccessKind.Write
            && (
                trail.LeftCall || start.Event is not Access
                    ? later.Kind != AccessKind.Read && DependencyRule.OrdersLaterCalls(graph, trail.Node)
                    : DependencyRule.Orders(graph, trail.Node, start)
            )
        );

    IEnumerable<(Node, bool)> Earlier(Trail trail, int target, Scope scope)
    {
        Node node = trail.Node;
        if (scope == Scope.OneCall || node != graph.Roots[node.Root].Entry)
            return node.Before;
        return node.Before.Concat(
            Enumerable
                .Range(0, graph.Roots.Length)
                .Where(root =>
                    graph.Routines[root].IsEntry
                    && !holds(Literals.NeverBoth(root, target))
                    && !holds(Literals.NeverFollows(root, node.Root))
                )
                .Where(root => trail.Follower is not { } follower || !holds(Literals.NeverFollows(root, follower)))
                .SelectMany(root => new[] { (graph.Roots[root].Returned, true), (graph.Roots[root].Threw, true) })
        );
    }

    /// <summary>A point of the search, with what lies between it and the start.</summary>
    /// <param name="Via">An access in between that stays before the start, and so passes on its own dependencies.</param>
    /// <param name="Follower">In a call that changes no state, the routine after it, which as good as follows the one before.</param>
    sealed record Trail(
        Node Node,
        bool HoldsReads,
        bool HoldsWrites,
        bool Crossed = false,
        bool LeftCall = false,
        bool PassedOwnWrite = false,
        Node? Via = null,
        int? Follower = null
    );
}

enum Scope
{
    /// <summary>Every sequence of calls, for the proof rules.</summary>
    Proof,

    /// <summary>Every sequence of calls, for a requirement on the type.</summary>
    AllCalls,

    /// <summary>Every sequence of calls, with the caller's own accesses before each. Only the window is of interest.</summary>
    Callers,
    OneCall,
}

sealed class Overtaking
{
    /// <summary>Nearest first.</summary>
    public List<Node> Overtaken { get; } = [];

    /// <summary>Those that are overtaken without going back to an earlier call of an entry.</summary>
    public HashSet<Node> InThisCall { get; } = [];

    /// <summary>The overtaken accesses, and all that lies between them and the start.</summary>
    public HashSet<Node> Window { get; } = [];

    /// <summary>Whether it may read one of the thread's own stores that is still in flight.</summary>
    public bool MayBeForwarded { get; set; }

    /// <summary>Whether it may overtake a plain access that the caller made before the call.</summary>
    public bool PassesEntry { get; set; }

    public bool PassesCallersReads { get; set; }

    /// <summary>For a load in an atomic method: whether it may overtake an access that the caller's proof takes to be over.</summary>
    public bool OvertakesCaller { get; set; }

    public bool IsStale => Overtaken.Count > 0 || OvertakesCaller;
}
