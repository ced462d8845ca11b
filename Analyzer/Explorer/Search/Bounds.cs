using RgCheck.Explorer.Interpreter;

namespace RgCheck.Explorer.Search;

/// <summary>Which executions a pass leaves out, and in which order it tries the rest.</summary>
/// <param name="Reorderings">If given, at most so many accesses run out of order.</param>
/// <param name="Preemptions">If given, a thread that could go on is switched away from at most so often.</param>
/// <param name="GoesDeep">Whether to follow executions to their ends in a seeded order, instead of the shortest first.</param>
sealed record Bounds(int? Reorderings = null, int? Preemptions = null, bool GoesDeep = false)
{
    public static Bounds None { get; } = new();

    /// <summary>What is spent once the move is made; null if that is too much.</summary>
    public Spent? After(State state, Move move, List<Move> all)
    {
        Spent spent = state.Spent;
        if (Reorderings is not null && (move.Step.IsStale || Moves.Overtakes(state, move)))
            spent = spent with { Reorderings = spent.Reorderings + 1 };

        ThreadSnapshot mover = state.Threads[move.Thread];
        if (Preemptions is not null && mover.Status != ThreadStatus.Choosing)
        {
            bool preempts = spent.Running != mover.Name && CanGoOn(state, spent.Running, all);
            spent = spent with { Preemptions = spent.Preemptions + (preempts ? 1 : 0), Running = mover.Name };
        }

        return spent.Reorderings > Reorderings || spent.Preemptions > Preemptions ? null : spent;
    }

    static bool CanGoOn(State state, ObjectName? thread, List<Move> moves) =>
        moves.Exists(move => state.Threads[move.Thread].Name == thread);
}
