namespace RgCheck.Engine.Exploring;

/// <summary>
/// A thread's window lists what others have overwritten since it last acquired, oldest first. A load may overtake an
/// earlier plain load whose value the thread has already used; it then reads from the window. So no branch is ever
/// guessed. A time is a position in the list.
/// </summary>
static class Windows
{
    /// <summary>The time of the latest load that a later one may overtake; 0 if there is none.</summary>
    public static int ReadTime(this ImmutableList<Past> window) =>
        window.IsEmpty ? 0 : Math.Max(0, window.FindIndex(past => past.Kind == PastKind.LatestRead));

    /// <summary>The time before which the load cannot run, because of the load that gave its address.</summary>
    public static int Floor(this ImmutableList<Past> window, Entry load) =>
        load.Taint == Taint.None ? 0
        : load.Taint.Index == Taint.Any ? window.ReadTime()
        : Math.Max(
            0,
            window.FindLastIndex(past =>
                past.Kind == PastKind.Reached
                && (
                    -past.Cell == load.Taint.Index
                    || (
                        load.Taint.Reference == Taint.Any
                            ? past.Old.Object == Objects.OwnerOf(load.Cell)
                            : -past.Cell == load.Taint.Reference
                    )
                )
            )
        );

    /// <summary>Whether anything, or the given cell, changed between the earliest moment of the load and the latest read.</summary>
    public static bool MayOvertake(this ImmutableList<Past> window, Entry load, long? cell = null) =>
        window.ReadTime() is > 0 and var end
        && window.Floor(load) is var start
        && start < end
        && window.FindIndex(start, end - start, past =>
            past.Kind <= PastKind.Forgotten && past.Cell == (cell ?? past.Cell)
        ) >= 0;

    /// <summary>An update reads at this very moment. A change of no cell stands for those before it that are not watched yet.</summary>
    public static ImmutableList<Past> Tick(this ImmutableList<Past> window) =>
        window.RemoveAll(past => past is { Kind: PastKind.Forgotten, Cell: 0 }).Add(new(PastKind.Forgotten, 0));

    /// <summary>The old values that the load may still read. Later ones need no window: the thread could have run sooner.</summary>
    public static IEnumerable<int> Stale(this ImmutableList<Past> window, Entry load) =>
        window.ReadTime() is > 0 and var end && window.Floor(load) is var start && start < end
            ? Enumerable
                .Range(start, end - start)
                .Where(at => window[at].Kind == PastKind.Overwritten && window[at].Cell == load.Cell)
            : [];

    /// <summary>Whether the position lies inside one store of a narrow struct, where no load can fall.</summary>
    public static bool IsInsideAStore(this ImmutableList<Past> window, int position) =>
        position > 0 && window[position].Group is { } group && window[position - 1].Group == group;

    /// <summary>The earliest time at which the load gets the value that was overwritten at a position, or else the current one.</summary>
    public static int TimeOf(this ImmutableList<Past> window, Entry load, int? position) =>
        window.IsEmpty || position == 0
            ? window.Floor(load)
            : Math.Max(
                window.Floor(load),
                window.FindLastIndex((position ?? window.Count) - 1, past =>
                    past.Kind <= PastKind.Forgotten && past.Cell == load.Cell
                ) + 1
            );

    /// <summary>Moves a marker up to the time, unless it is there already.</summary>
    public static ImmutableList<Past> Advance(this ImmutableList<Past> window, Past marker, int time)
    {
        int old = window.FindIndex(past => past.Kind == marker.Kind && past.Cell == marker.Cell);
        if (old >= 0 && Enumerable.Range(old, Math.Max(0, time - old)).All(at => window[at].Kind > PastKind.Forgotten))
            return window;
        // The latest read stays last among the markers of its time.
        while (marker.Kind == PastKind.LatestRead && time < window.Count && window[time].Kind > PastKind.Forgotten)
            time++;
        return old < 0 ? window.Insert(time, marker) : window.Insert(time, marker).RemoveAt(old);
    }

    public static ImmutableList<Past> Since(this ImmutableList<Past> window, int time) =>
        [.. window.Skip(time).SkipWhile(past => past.Kind > PastKind.Forgotten)];

    /// <summary>The cell's values before the position can no longer be read.</summary>
    public static ImmutableList<Past> Forget(this ImmutableList<Past> window, long cell, int position) =>
        !window.Exists(past => past.Cell == cell)
            ? window
            :
            [
                .. window.Select(
                    (past, at) =>
                        at < position && past.Kind == PastKind.Overwritten && past.Cell == cell
                            ? new(PastKind.Forgotten, cell)
                            : past
                ),
            ];

    /// <summary>A thread that never reads from its window needs to know only which cells are in it.</summary>
    public static ImmutableList<Past> AddToSet(this ImmutableList<Past> window, long cell) =>
        window.Exists(past => past.Cell == cell)
            ? window
            : window.Insert(window.Count(past => past.Cell < cell), new(PastKind.Forgotten, cell));
}

/// <param name="Cell">For <see cref="PastKind.Reached"/>, minus the stamp.</param>
/// <param name="Load">For <see cref="PastKind.LatestRead"/>, that access.</param>
/// <param name="Group">The same for the cells of a narrow struct that were overwritten together.</param>
sealed record Past(PastKind Kind, long Cell, Value Old = default, Entry? Load = null, object? Group = null);

enum PastKind
{
    Overwritten,
    Forgotten,

    /// <summary>When the thread read a reference or an index; see <see cref="Taint"/>.</summary>
    Reached,
    LatestRead,
}
