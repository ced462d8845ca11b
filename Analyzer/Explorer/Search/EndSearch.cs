using RgCheck.Explorer.Interpreter;

namespace RgCheck.Explorer.Search;

/// <summary>
/// Under a bound on preemptions, threads may go round for ever only because the switch that would end their loops is left
/// out. So before that is called a hang, this looks for an end with no bound. It stops at the first.
/// </summary>
sealed class EndSearch(World world, Setup setup, State start, long mostOperations)
{
    long operations;

    public bool IsOutOfOperations => operations > mostOperations;

    /// <summary>False only if no execution that begins with these moves can end.</summary>
    public bool MayEndAfter(List<Move> path)
    {
        HashSet<Fingerprint> visited = [];
        var expander = new Expander(world, setup, Bounds.None, new(), visited.Contains);
        var open = new Stack<State>([After(path)]);
        while (open.TryPop(out State? state))
        {
            world.Cancellation.ThrowIfCancellationRequested();
            Expansion expansion = expander.Expand(state);
            operations += expansion.Operations + 1;
            bool hasLearned = world.Knowledge.Commit(world.Knowledge.Version);
            if (state.IsEnd || expansion.Failing is not null || hasLearned || IsOutOfOperations)
                return true;

            foreach (Successor successor in expansion.Successors)
            {
                if (visited.Add(successor.Print))
                    open.Push(successor.State!);
            }
        }

        return false;
    }

    State After(List<Move> path)
    {
        var transitions = new Transitions(world, setup, cache: null);
        State state = start;
        foreach (Move move in path)
            state = Transitions.WithoutGarbage(transitions.Take(state, move).Next!);

        return state;
    }
}
