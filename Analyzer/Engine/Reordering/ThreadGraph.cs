using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>The events of each routine, with every call by contract replaced by its own copy of the callee's.</summary>
sealed class ThreadGraph
{
    public const int MostNodes = 50_000;

    readonly HashSet<int> recursiveRoots = [];

    public ThreadGraph(ProofPlan plan)
    {
        (Model, Routines) = (plan.Subject.Model, plan.Routines);
        Roots =
        [
            .. plan.Routines.Select(
                (_, index) => Expand(index, index, ImmutableDictionary<int, Instance>.Empty, isRoot: true)
            ),
        ];
    }

    public MemoryRules Model { get; }

    public ImmutableArray<Routine> Routines { get; }

    public ImmutableArray<Instance> Roots { get; }

    public List<Node> Nodes { get; } = [];

    /// <summary>The accesses that a thread can make by calling the type's entries.</summary>
    public IEnumerable<Node> Accesses => Nodes.Where(node => node.Event is Access && Routines[node.Root].IsEntry);

    /// <summary>The nodes at which a call ends.</summary>
    public HashSet<Node> Exits { get; } = [];

    public Dictionary<Node, HashSet<Node>> Independent { get; } = [];

    /// <summary>What <see cref="UnusedReadRule"/> has found for a load and the field of a later access.</summary>
    public Dictionary<(Node Load, string Later), bool> Deletable { get; } = [];

    /// <summary>The nodes reached from a start, which is included.</summary>
    public static HashSet<Node> Reach(Node start, Func<Node, IEnumerable<Node>> next)
    {
        var reached = new HashSet<Node> { start };
        for (var open = new Stack<Node>([start]); open.Count > 0; )
        {
            foreach (Node node in next(open.Pop()).Where(reached.Add))
                open.Push(node);
        }
        return reached;
    }

    /// <summary>The nodes from the latest run of one to another of the same root: the first included, the second only if it lies on a cycle.</summary>
    public IEnumerable<Node> Between(Node first, Node last)
    {
        // In a recursion the two nodes stand for many calls, so passing the first again may lead into an inner call.
        Node? start = recursiveRoots.Contains(first.Root) ? null : first;
        IEnumerable<Node> Earlier(Node node) => node == start ? [] : node.Before.Select(link => link.Node);

        HashSet<Node> after = Reach(first, node => node.After.Select(link => link.Node));
        return last.Before.SelectMany(link => Reach(link.Node, Earlier)).Where(after.Contains);
    }

    Instance Expand(int index, int root, ImmutableDictionary<int, Instance> callers, bool isRoot)
    {
        if (callers.TryGetValue(index, out Instance? recursive))
        {
            recursiveRoots.Add(root);
            return recursive;
        }

        Routine routine = Routines[index];
        var nodes = new Dictionary<int, Node>();
        foreach (Event each in routine.Events)
            Nodes.Add(nodes[each.Id] = new(each, root, nodes));
        var instance = new Instance(
            nodes[routine.Events[0].Id],
            nodes[routine.Events[1].Id],
            nodes[routine.Events[2].Id]
        );
        Exits.UnionWith([instance.Returned, instance.Threw]);
        if (Nodes.Count > MostNodes)
            throw new LimitException($"its calls expand to more than {MostNodes} accesses and statements");
        foreach (Edge edge in routine.Edges.Where(edge => nodes[edge.From].Event is not CallEvent))
            Link(nodes[edge.From], nodes[edge.To], edge.IsBack);

        // The entry of a root is where other code calls it, so a recursive call never leads back there.
        ImmutableDictionary<int, Instance> running = isRoot ? callers : callers.Add(index, instance);
        foreach (CallEvent call in routine.Events.OfType<CallEvent>())
        {
            Instance callee = Expand(call.Routine, root, running, isRoot: false);
            Link(nodes[call.Id], callee.Entry, true);
            Link(callee.Returned, nodes[call.Returned], true);
            Link(callee.Threw, nodes[call.Threw], true);
        }
        return instance;
    }

    static void Link(Node from, Node to, bool crosses)
    {
        from.After.Add((to, crosses));
        to.Before.Add((from, crosses));
    }
}

sealed record Instance(Node Entry, Node Returned, Node Threw);

/// <summary>An event in one chain of calls. A link <i>crosses</i> if it starts another round or call, where locals mean something else.</summary>
/// <param name="siblings">The nodes of the same call, by event.</param>
sealed class Node(Event at, int root, Dictionary<int, Node> siblings)
{
    public Event Event => at;

    public Access Access => (Access)at;

    public int Root => root;

    public List<(Node Node, bool Crosses)> Before { get; } = [];

    public List<(Node Node, bool Crosses)> After { get; } = [];

    public Node Sibling(int id) => siblings[id];
}
