using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// Finds a loop of states that breaks a promise of progress although it is fair: each thread that must go on makes its next
/// access in it, in order. Moves that might make a loop unfair are left out, so each one found is real.
/// </summary>
sealed class FairCycles(Client client, MemoryRules model)
{
    readonly List<Point> points = [];

    /// <summary>Adds the next state. The steps that follow are its own.</summary>
    public void Add(State state, int due)
    {
        int Threads(Func<ThreadState, bool> chosen) =>
            Enumerable
                .Range(0, state.Threads.Length)
                .Where(thread => chosen(state.Threads[thread]))
                .Sum(thread => 1 << thread);
        int Within(Promise promise) =>
            Threads(thread => thread.Frames.Exists(frame => client.PromiseOf(frame.Code.Procedure) >= promise));
        points.Add(
            new(
                due,
                due | Threads(thread => !thread.IsFinished),
                Within(Promise.StarvationFree),
                Within(Promise.DeadlockFree),
                []
            )
        );
    }

    public void Link(State from, Move move, int target, Machine machine)
    {
        bool isStale = move is { Entry: >= 0, Option: >= 0 };
        bool jumpsQueue =
            machine.TookFairLock
            && from.Threads.Where((thread, number) => number != move.Thread && thread.Status == Status.Locking).Any();
        bool shirks = (points[^1].Due & (1 << move.Thread)) != 0 && !client.MeetsObligation(move);

        // A timeout expires in the end, and only a compiler can make a load miss a store for ever.
        bool chooses = from.Threads[move.Thread].Status is Status.Choosing or Status.ChoosingInALoop && move.Entry < 0;
        if (
            !chooses
            && !jumpsQueue
            && !shirks
            && (
                !isStale
                || (
                    !model.TakesCodeAsWritten
                    && from.Threads[move.Thread].Pending[move.Entry].Strength <= Strength.Relaxed
                )
            )
        )
            points[^1]
                .Steps.Add(
                    new(
                        move,
                        target,
                        !(move with { Option = -1 }).IsOutOfOrder(from),
                        machine.LeftCall,
                        machine.LeftFairCall
                    )
                );
    }

    /// <returns>Where the loop starts, its moves, and the thread that starves in it; with no such thread, no call returns in it.</returns>
    public (int Start, List<Move> Loop, int? Starved)? Find()
    {
        int everyone = points.Aggregate(0, (all, point) => all | point.Starving);
        foreach (
            int? starved in Enumerable
                .Range(0, 31)
                .Where(thread => (everyone & (1 << thread)) != 0)
                .Cast<int?>()
                .Prepend(null)
        )
        {
            bool Stays(Point point) =>
                starved is { } thread ? (point.Starving & (1 << thread)) != 0 : point.Promising != 0;
            IEnumerable<Edge> Steps(int state) =>
                !Stays(points[state])
                    ? []
                    : points[state]
                        .Steps.Where(step =>
                            step.Target < points.Count
                            && (
                                starved is { } thread
                                    ? !step.LeavesFairCall || step.Move.Thread != thread
                                    : !step.LeavesCall
                            )
                        );
            foreach (
                List<int> component in Components
                    .Of(points.Count, state => Steps(state).Select(step => step.Target))
                    .OrderBy(states => states.Min())
            )
            {
                HashSet<int> inside = [.. component];
                if (
                    Tour(component.Min(), state => Steps(state).Where(step => inside.Contains(step.Target))) is { } loop
                )
                    return (component.Min(), loop, starved);
            }
        }
        return null;
    }

    /// <summary>A way round that is fair to each thread in turn; null if there is none.</summary>
    List<Move>? Tour(int start, Func<int, IEnumerable<Edge>> steps)
    {
        List<Edge> tour = [];
        for (int thread = 0; thread < 31; thread++)
        {
            int bit = 1 << thread;
            bool Serves(Edge step) =>
                (step.IsInOrder && step.Move.Thread == thread) || (points[step.Target].Busy & bit) == 0;
            if ((points[start].Busy & bit) != 0 && !tour.Exists(Serves) && !Extend(tour, start, steps, Serves))
                return null;
        }
        return
            (tour is [.., var last] && last.Target == start) || Extend(tour, start, steps, step => step.Target == start)
            ? [.. tour.Select(step => step.Move)]
            : null;
    }

    static bool Extend(List<Edge> tour, int start, Func<int, IEnumerable<Edge>> steps, Func<Edge, bool> isGoal)
    {
        int from = tour.Count == 0 ? start : tour[^1].Target;
        var ways = new Dictionary<int, ImmutableStack<Edge>> { [from] = [] };
        for (var open = new Queue<int>([from]); open.Count > 0; )
        {
            int state = open.Dequeue();
            foreach (Edge step in steps(state))
            {
                if (isGoal(step))
                {
                    tour.AddRange(ways[state].Push(step).Reverse());
                    return true;
                }
                if (ways.ContainsKey(step.Target))
                    continue;
                ways[step.Target] = ways[state].Push(step);
                open.Enqueue(step.Target);
            }
        }
        return false;
    }

    /// <summary>A state, with sets of threads as bits.</summary>
    /// <param name="Due">Those between calls that must meet an obligation.</param>
    /// <param name="Busy">Those that must go on.</param>
    /// <param name="Starving">Those in a starvation-free call.</param>
    /// <param name="Promising">Those in a call with any promise.</param>
    sealed record Point(int Due, int Busy, int Starving, int Promising, List<Edge> Steps);

    sealed record Edge(Move Move, int Target, bool IsInOrder, bool LeavesCall, bool LeavesFairCall);
}
