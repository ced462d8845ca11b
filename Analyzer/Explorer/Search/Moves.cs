using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Search;

/// <summary>Lists the moves of a state: an access takes effect, or a thread is given its choice or goes on spinning.</summary>
static class Moves
{
    public static void From(MemoryRules model, State state, List<Move> moves)
    {
        // A choice touches nothing shared, so it can be made first, unless that could go on for ever.
        int chooser = Array.FindIndex(state.Threads, static thread => thread.Status == ThreadStatus.Choosing);
        if (chooser >= 0)
        {
            AddChoices(chooser, moves);
            return;
        }

        for (int number = 0; number < state.Threads.Length; number++)
        {
            ThreadStatus status = state.Threads[number].Status;
            if (status == ThreadStatus.ChoosingInALoop)
                AddChoices(number, moves);
            else if (status == ThreadStatus.Spinning)
                moves.Add(new(number, ThreadMove.RunOn));

            AddAccesses(model, state, number, moves);
        }
    }

    /// <summary>Null if the move is not an access or a fence.</summary>
    public static PendingAccess? AccessOf(State state, Move move) =>
        move.Step.Position == ThreadMove.None ? null : state.Threads[move.Thread].Pending[move.Step.Position];

    /// <summary>Whether it takes effect before an access that is still in flight.</summary>
    public static bool Overtakes(State state, Move move)
    {
        if (AccessOf(state, move) is not { } access)
            return false;

        int first = Array.FindIndex(state.Threads[move.Thread].Pending, static other => other.IsReal);
        return first < move.Step.Position
            && (access.Group == 0 || state.Threads[move.Thread].Pending[first].Group != access.Group);
    }

    static void AddChoices(int thread, List<Move> moves)
    {
        moves.Add(new(thread, new(ThreadMove.None, 0)));
        moves.Add(new(thread, new(ThreadMove.None, 1)));
    }

    static void AddAccesses(MemoryRules model, State state, int number, List<Move> moves)
    {
        ThreadSnapshot thread = state.Threads[number];
        for (short position = 0; position < thread.Pending.Length; position++)
        {
            PendingAccess access = thread.Pending[position];
            if (!ProgramOrder.IsEnabled(model, thread.Pending, position) || MustWaitForOthers(state, thread, position))
                continue;

            moves.Add(new(number, new(position, ThreadMove.None)));
            bool canBeStale =
                thread.Window.ReadTime > 0 && access is { Kind: AccessKind.Read, IsAccess: true, MayBlock: false };
            if (!canBeStale || ProgramOrder.StoreBefore(thread.Pending, position) is not null)
                continue;

            foreach (int time in thread.Window.StaleValues(access))
                moves.Add(new(number, new(position, (short)time)));
        }
    }

    static bool MustWaitForOthers(State state, ThreadSnapshot thread, int position)
    {
        PendingAccess access = thread.Pending[position];
        if (access.MayBlock)
            return access.IsBlockedBy(state.Memory.Read(access.Location.Cell))
                || ProgramOrder.StoreBefore(thread.Pending, position) is not null;

        // A process-wide fence falls between two accesses of each other thread, so none of theirs may be out of order just then.
        return access.IsProcessWide
            && Array.Exists(state.Threads, static other =>
                Array.Exists(other.Pending, static each => each.IsOvertaken)
            );
    }
}
