using RgCheck.Logic;
using RgCheck.Logic.Conditions;

namespace RgCheck.Engine.Exploring;

/// <summary>A race on guarded data: two threads could each touch it next and one would write, or a load could still read an old value.</summary>
static class Races
{
    public static Finding? Find(Session session, State state, List<Move> moves) =>
        session.Objects.HasGuardedFields ? Among(session, state, moves) : null;

    static Finding? Among(Session session, State state, List<Move> moves)
    {
        Entry Of(Move move) => state.Threads[move.Thread].Pending[move.Entry];
        foreach (Move move in moves.Where(move => move.Entry >= 0 && IsGuarded(session, Of(move))))
        {
            Entry access = Of(move);
            if (move.Option >= 0)
                return new(
                    Rule.Ownership,
                    $"'{access.Origin.Text}' is guarded, but this read races with a write",
                    access.Origin.Span
                );
            if (
                moves
                    .Where(other => other.Entry >= 0 && other.Thread != move.Thread)
                    .Select(Of)
                    .FirstOrDefault(access.ConflictsWith) is
                { } rival
            )
                return new(
                    Rule.Ownership,
                    $"'{access.Origin.Text}' is guarded, but races with another thread's access on line {rival.Origin.Span.Line}",
                    access.Origin.Span,
                    rival.Origin.Span
                );
        }
        return null;
    }

    static bool IsGuarded(Session session, Entry access) =>
        access.Fence is null
        && (
            session.Objects.FieldAt(access.Cell)?.IsGuarded
            ?? session.Contention.IsGuarded(Objects.OwnerOf(access.Cell))
        );
}
