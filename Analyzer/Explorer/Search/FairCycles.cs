using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Search;

/// <summary>
/// Finds a loop of states that breaks a promise of progress although it is fair: each thread that can go on throughout
/// makes its next access in it, in order. Moves that might make a loop unfair are left out, so each one found is real.
/// </summary>
sealed class FairCycles(MemoryRules model)
{
    readonly Dictionary<int, Point> points = [];

    /// <summary>In the order in which they were first seen.</summary>
    readonly List<ObjectName> starvingThreads = [];

    /// <summary>Only a state in which some call has made a promise can be part of such a loop.</summary>
    public void Expand(int number, State state, List<Move> moves)
    {
        if (!Array.Exists(state.Threads, thread => thread.IsInCallWith(Promise.DeadlockFree)))
            return;

        ObjectName[] starving =
        [
            .. state.Threads.Where(thread => thread.IsInCallWith(Promise.StarvationFree)).Select(thread => thread.Name),
        ];
        points[number] = new([.. moves.Select(move => state.Threads[move.Thread].Name).Distinct()], starving, []);
        starvingThreads.AddRange([.. starving.Except(starvingThreads)]);
    }

    public void Link(int number, State state, Successor successor, int target)
    {
        Move move = successor.Move;
        if (points.TryGetValue(number, out Point? point) && CanRepeatForEver(state, move))
            point.Edges.Add(
                new(move, state.Threads[move.Thread].Name, target, !Moves.Overtakes(state, move), successor.Traits)
            );
    }

    /// <returns>Where the loop starts, its moves, and the thread that starves in it. With no such thread, no call returns in it.</returns>
    public (int Start, List<Move> Loop, ObjectName? Starved)? Find(int states)
    {
        foreach (ObjectName? starved in starvingThreads.Prepend<ObjectName?>(null))
        {
            IEnumerable<Edge> Edges(int state) =>
                points.TryGetValue(state, out Point? point) ? EdgesWithoutProgress(point, starved) : [];

            var components = Components.Of(states, state => Edges(state).Select(edge => edge.Target));
            foreach (
                List<int> component in components.Where(each => points.ContainsKey(each[0])).OrderBy(each => each.Min())
            )
            {
                HashSet<int> inside = [.. component];
                if (
                    Tour(component.Min(), state => Edges(state).Where(edge => inside.Contains(edge.Target))) is { } loop
                )
                    return (component.Min(), loop, starved);
            }
        }

        return null;
    }

    static IEnumerable<Edge> EdgesWithoutProgress(Point point, ObjectName? starved)
    {
        if (starved is null)
            return point.Edges.Where(edge => !edge.Traits.HasFlag(StepTraits.LeavesPromisingCall));

        return point.Starving.Contains(starved)
            ? point.Edges.Where(edge => edge.Thread != starved || !edge.Traits.HasFlag(StepTraits.LeavesFairCall))
            : [];
    }

    /// <summary>Adds a shortest way from the tour's end to an edge that is a goal. False if there is none.</summary>
    static bool Extend(List<Edge> tour, int start, Func<int, IEnumerable<Edge>> edges, Func<Edge, bool> isGoal)
    {
        int from = tour.Count == 0 ? start : tour[^1].Target;
        var ways = new Dictionary<int, ImmutableStack<Edge>> { [from] = [] };
        var open = new Queue<int>([from]);
        while (open.TryDequeue(out int state))
        {
            foreach (Edge edge in edges(state))
            {
                if (isGoal(edge))
                {
                    tour.AddRange(ways[state].Push(edge).Reverse());
                    return true;
                }

                if (ways.TryAdd(edge.Target, ways[state].Push(edge)))
                    open.Enqueue(edge.Target);
            }
        }

        return false;
    }

    /// <summary>A timeout expires in the end, and only a compiler can make a load miss a store for ever.</summary>
    bool CanRepeatForEver(State state, Move move)
    {
        if (Moves.AccessOf(state, move) is not { } access)
            return move.Step == ThreadMove.RunOn;

        return !move.Step.IsStale || (!model.TakesCodeAsWritten && access.Strength <= Strength.Relaxed);
    }

    /// <summary>A way round that is fair to each thread in turn; null if there is none.</summary>
    List<Move>? Tour(int start, Func<int, IEnumerable<Edge>> edges)
    {
        List<Edge> tour = [];
        foreach (ObjectName thread in points[start].Enabled)
        {
            bool Serves(Edge edge) =>
                (edge.IsInOrder && edge.Thread == thread) || !points[edge.Target].Enabled.Contains(thread);

            if (!tour.Exists(Serves) && !Extend(tour, start, edges, Serves))
                return null;
        }

        bool isClosed =
            (tour is [.., var last] && last.Target == start)
            || Extend(tour, start, edges, edge => edge.Target == start);
        return isClosed ? [.. tour.Select(edge => edge.Move)] : null;
    }

    /// <param name="Enabled">The threads that have a move.</param>
    /// <param name="Starving">Those in a starvation-free call.</param>
    sealed record Point(ObjectName[] Enabled, ObjectName[] Starving, List<Edge> Edges);

    sealed record Edge(Move Move, ObjectName Thread, int Target, bool IsInOrder, StepTraits Traits);
}
