namespace RgCheck.Explorer.WeakMemory;

enum PastKind : byte
{
    /// <summary>Another thread wrote the location, and the old word can still be read.</summary>
    Overwritten,

    /// <summary>The location changed, or may have, but its old value can no longer be read.</summary>
    Forgotten,

    /// <summary>A marker: the thread read the reference or index with this stamp here.</summary>
    Reached,

    /// <summary>A marker: the latest of the thread's loads that a later one may overtake ran here.</summary>
    LatestRead,
}

/// <summary>One item of a window.</summary>
/// <param name="Load">For <see cref="PastKind.LatestRead"/>, that load, for a trace.</param>
readonly record struct Past(
    PastKind Kind,
    Location Location = default,
    Value OldWord = default,
    ushort Stamp = 0,
    PendingAccess? Load = null
)
{
    public bool IsChange => Kind <= PastKind.Forgotten;

    public bool Changes(Location location) => IsChange && Location.Overlaps(location);
}

/// <summary>
/// What other threads have overwritten since a thread last acquired, oldest first. A <em>time</em> is a position in it.
/// <para>
/// A load may overtake an earlier plain load whose value the thread has already branched on. A processor does that by
/// guessing the branch. Here the later load reads an old value from the window instead, so no branch is ever guessed.
/// Each load is given the earliest time at which it could have got its value. Only values that were overwritten before
/// the latest such time are offered: for any later one, there is another execution in which the thread ran sooner.
/// </para>
/// </summary>
sealed class Window
{
    readonly ImmutableArray<Past> items;

    /// <summary>Tainted values that the thread has stored. Memory holds no taint, so it is kept here for when they are read back.</summary>
    readonly ImmutableArray<(Location Location, Taint Taint)> stored;

    Window(ImmutableArray<Past> items, ImmutableArray<(Location, Taint)> stored)
    {
        this.items = items;
        ReadTime = Math.Max(0, LastIndex(items.Length, past => past.Kind == PastKind.LatestRead));
        this.stored = ReadTime == 0 ? [] : stored;
        Print = FingerprintOfItems();
    }

    public static Window Empty { get; } = new([], []);

    public ImmutableArray<Past> Items => items;
    public int Now => items.Length;
    public bool IsEmpty => items.IsEmpty;
    public Fingerprint Print { get; }

    /// <summary>The time of the latest load that a later one may overtake; 0 if there is none.</summary>
    public int ReadTime { get; }

    /// <summary>The time before which nothing can run that depends on a value with this taint.</summary>
    public int Floor(Taint taint)
    {
        if (taint.IsNone)
            return 0;

        return taint.Index == Taint.Several
            ? ReadTime
            : Math.Max(TimeOfStamp(taint.Reference), TimeOfStamp(taint.Index));
    }

    /// <summary>Whether anything changed between the earliest moment of the load and the latest read.</summary>
    public bool MayOvertake(PendingAccess load) =>
        ReadTime > 0 && LastIndex(ReadTime, past => past.IsChange) >= Floor(load.Taint);

    /// <summary>Whether the load's own location did.</summary>
    public bool MayBeStale(PendingAccess load) =>
        ReadTime > 0 && LastChange(load.Location, ReadTime) >= Floor(load.Taint);

    /// <summary>The positions of the old values that the load may still read.</summary>
    public IEnumerable<int> StaleValues(PendingAccess load)
    {
        for (int at = Floor(load.Taint); at < ReadTime; at++)
        {
            if (items[at].Kind == PastKind.Overwritten && items[at].Changes(load.Location))
                yield return at;
        }
    }

    /// <summary>The earliest time at which a load gets the value that was overwritten at a position, or else the current one.</summary>
    public int TimeOf(PendingAccess load, int? position)
    {
        if (IsEmpty)
            return 0;

        int floor = Math.Max(Floor(load.Taint), Floor(StoredTaint(load.Location)));
        return Math.Max(floor, LastChange(load.Location, position ?? Now) + 1);
    }

    public Window Add(Past change) => new(items.Add(change), stored);

    /// <summary>A thread that never reads from its window needs to know only which locations are in it.</summary>
    public Window AddToSet(Location location)
    {
        var change = new Past(PastKind.Forgotten, location);
        if (items.Contains(change))
            return this;

        int position = items.Count(past =>
            past.Location.Name is not null && SortKey(past.Location).CompareTo(SortKey(location)) < 0
        );
        return new(items.Insert(position, change), stored);
    }

    /// <summary>An update reads at this very moment. A change of no location stands for those before it that are not watched yet.</summary>
    public Window Tick()
    {
        var tick = new Past(PastKind.Forgotten);
        return new(items.Remove(tick).Add(tick), stored);
    }

    /// <summary>Moves a marker up to the time, unless no change lies between.</summary>
    public Window Advance(Past marker, int time)
    {
        int old = LastIndex(Now, past => past.Kind == marker.Kind && past.Stamp == marker.Stamp);
        if (old >= 0 && LastIndex(time, past => past.IsChange) < old)
            return this;

        // The latest read stays last among the markers of its time.
        while (marker.Kind == PastKind.LatestRead && time < Now && !items[time].IsChange)
            time++;

        ImmutableArray<Past> inserted = items.Insert(time, marker);
        return new(old < 0 ? inserted : inserted.RemoveAt(old), stored);
    }

    /// <summary>What is left once no load may run before the time.</summary>
    public Window Since(int time) =>
        time >= Now ? Empty : new([.. items.Skip(time).SkipWhile(past => !past.IsChange)], stored);

    /// <summary>The location's values before the time can no longer be read.</summary>
    public Window Forget(Location location, int time) =>
        Change((past, at) => at < time && past.Changes(location) ? new(PastKind.Forgotten, past.Location) : past);

    /// <summary>The thread's own store hides the older values of its bytes.</summary>
    public Window AfterOwnStore(Location location, Value value)
    {
        if (IsEmpty)
            return this;

        Past Patched(Past past, int _) =>
            past.Kind == PastKind.Overwritten && past.Location.Cell == location.Cell
                ? past with
                {
                    OldWord = Words.Insert(past.OldWord, location.OffsetInWord, location.Size, value.WithoutTaint()),
                }
                : past;

        var taints = stored.RemoveAll(each => each.Location.Overlaps(location));
        ImmutableArray<Past> patched = Forget(location, Now).Change(Patched).items;
        return new(patched, value.Taint.IsNone ? taints : taints.Add((location, value.Taint)));
    }

    static (int, int, int) SortKey(Location location) => (location.Name.Id, location.Offset, location.Size);

    Window Change(Func<Past, int, Past> change) => new([.. items.Select(change)], stored);

    Taint StoredTaint(Location location) =>
        stored.IsEmpty ? default : stored.FirstOrDefault(each => each.Location == location).Taint;

    int TimeOfStamp(ushort stamp) => stamp == 0 ? 0 : Math.Max(0, LastIndex(Now, past => past.Stamp == stamp));

    int LastChange(Location location, int end) => LastIndex(end, past => past.Changes(location));

    int LastIndex(int end, Func<Past, bool> matches)
    {
        int at = end - 1;
        while (at >= 0 && !matches(items[at]))
            at--;

        return at;
    }

    Fingerprint FingerprintOfItems()
    {
        Fingerprint print = default;
        foreach (Past past in items)
            print = print.With((int)past.Kind, past.Stamp).With(past.Location).With(past.OldWord);

        foreach ((Location location, Taint taint) in stored)
            print = print.With(location).With(taint.Bits);

        return print;
    }
}
