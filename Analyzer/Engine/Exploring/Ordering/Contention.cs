namespace RgCheck.Engine.Exploring;

/// <summary>
/// What the executions so far have shown about each cell. Only accesses to racy cells are steps; any other is made at
/// once. That loses nothing as long as no such access could overlap a conflicting one, which the marks detect. A search
/// counts only if it learned nothing, for then all that it took for granted was so.
/// </summary>
/// <param name="reduces">If false, every access is a step, and every overwritten value is kept.</param>
sealed class Contention(bool reduces)
{
    readonly Dictionary<long, Usage> cells = [];
    readonly HashSet<int> guardedArrays = [];
    int remembers;

    /// <summary>Grows with each thing learned.</summary>
    public int Version { get; private set; }

    public Level Note(long cell, int thread, bool writes, bool isAtomic)
    {
        Usage usage = Of(cell);
        usage.Users |= 1 << thread;
        usage.Writers |= writes ? 1 << thread : 0;
        usage.IsAtomic |= isAtomic;
        if (usage.Writers != 0 && (usage.Users & (usage.Users - 1)) != 0)
            Raise(usage, usage.IsAtomic ? Level.Racy : Level.Shared);
        return reduces ? usage.Level : Level.Racy;
    }

    public Level LevelOf(long cell) => reduces ? Of(cell).Level : Level.Racy;

    public bool IsWriter(long cell, int thread) => !reduces || (Of(cell).Writers & (1 << thread)) != 0;

    public void NoteRace(long cell) => Raise(Of(cell), Level.Racy);

    public void NoteChange() => Version++;

    /// <summary>The thread needs to know when the cell is overwritten.</summary>
    public void Watch(long cell, int thread) => Of(cell).Watchers = Learn(Of(cell).Watchers, thread);

    public bool IsWatched(long cell, int thread) => !reduces || (Of(cell).Watchers & (1 << thread)) != 0;

    /// <summary>The thread has loads that later ones may overtake, so it needs the old values and their order.</summary>
    public void Remember(int thread) => remembers = Learn(remembers, thread);

    public bool Remembers(int thread) => !reduces || (remembers & (1 << thread)) != 0;

    public void Guard(int array) => guardedArrays.Add(array);

    public bool IsGuarded(int array) => guardedArrays.Contains(array);

    Usage Of(long cell) => cells.TryGetValue(cell, out Usage? usage) ? usage : cells[cell] = new();

    int Learn(int threads, int thread)
    {
        Version += reduces && (threads & (1 << thread)) == 0 ? 1 : 0;
        return threads | (1 << thread);
    }

    void Raise(Usage usage, Level level)
    {
        if (level > usage.Level)
            (usage.Level, Version) = (level, Version + 1);
    }

    sealed class Usage
    {
        public int Users,
            Writers,
            Watchers;
        public bool IsAtomic;
        public Level Level;
    }
}

enum Level
{
    /// <summary>One thread's, or never written.</summary>
    Local,

    /// <summary>Several threads use it, one after another.</summary>
    Shared,
    Racy,
}
