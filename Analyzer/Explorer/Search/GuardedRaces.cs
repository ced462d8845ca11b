using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Search;

/// <summary>A race on guarded data: two threads could each touch it next and one would write, or a load could still read an old value.</summary>
/// <param name="Rival">Null for an old value.</param>
sealed record GuardedRace(ThreadSnapshot Thread, PendingAccess Access, PendingAccess? Rival)
{
    public static GuardedRace? Find(World world, State state, List<Move> moves)
    {
        foreach (Move move in moves)
        {
            if (Moves.AccessOf(state, move) is not { IsAccess: true } access)
                continue;

            PendingAccess? rival = RivalOf(state, move.Thread, access, moves);
            if ((move.Step.IsStale || rival is not null) && world.IsGuarded(access.Location))
                return new(state.Threads[move.Thread], access, move.Step.IsStale ? null : rival);
        }

        return null;
    }

    static PendingAccess? RivalOf(State state, int thread, PendingAccess access, List<Move> moves)
    {
        foreach (Move move in moves)
        {
            if (move.Thread != thread && Moves.AccessOf(state, move) is { } other && access.ConflictsWith(other))
                return other;
        }

        return null;
    }
}
