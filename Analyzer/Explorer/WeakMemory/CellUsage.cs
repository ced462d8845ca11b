namespace RgCheck.Explorer.WeakMemory;

enum Sharing
{
    /// <summary>One thread uses it, or none writes it.</summary>
    None,

    /// <summary>Several threads use it, one after another.</summary>
    InTurn,

    /// <summary>Several threads may use it at once.</summary>
    Racy,
}

/// <summary>How the threads have used the bytes of one word, in any execution so far. Each mask has a bit for each byte.</summary>
sealed class CellUsage(Knowledge knowledge)
{
    readonly ObjectName?[] firstUsers = new ObjectName?[Scalars.WordSize];
    ImmutableArray<ObjectName> watchers = [];

    // These grow as steps run.
    int usedByMany;
    int written;
    int atomic;

    // These change only when lessons are committed.
    int raced;
    int shared;
    int racy;

    public Sharing SharingOf(byte mask)
    {
        if (!knowledge.Reduces || (racy & mask) != 0)
            return Sharing.Racy;

        return (shared & mask) != 0 ? Sharing.InTurn : Sharing.None;
    }

    /// <param name="isAtomic">Whether it is volatile or interlocked, which says that it is meant to race.</param>
    public void NoteUse(byte mask, ObjectName thread, bool writes, bool isAtomic)
    {
        bool isKnown =
            (!writes || Covers(written, mask)) && (!isAtomic || Covers(atomic, mask)) && IsKnownUser(mask, thread);
        if (isKnown)
            return;

        lock (firstUsers)
        {
            written |= writes ? mask : 0;
            atomic |= isAtomic ? mask : 0;
            for (int at = 0; at < firstUsers.Length; at++)
            {
                if (Covers(mask, 1 << at) && (firstUsers[at] ??= thread) != thread)
                    usedByMany |= 1 << at;
            }
        }

        knowledge.Stage(Reclassify);
    }

    public void NoteRace(byte mask)
    {
        if (!Covers(raced, mask))
            StageRace(mask);
    }

    /// <summary>Whether the thread has to be told when the word is overwritten.</summary>
    public bool IsWatchedBy(ObjectName thread) => !knowledge.Reduces || watchers.Contains(thread);

    public void Watch(ObjectName thread)
    {
        if (!IsWatchedBy(thread))
            StageWatcher(thread);
    }

    static bool Covers(int set, int mask) => (set & mask) == mask;

    void StageRace(byte mask) => knowledge.StageRace(() => AddRace(mask));

    bool AddRace(byte mask)
    {
        raced |= mask;
        return Reclassify();
    }

    void StageWatcher(ObjectName thread) => knowledge.Stage(() => AddWatcher(thread));

    bool AddWatcher(ObjectName thread)
    {
        if (watchers.Contains(thread))
            return false;

        watchers = watchers.Add(thread);
        return true;
    }

    bool IsKnownUser(byte mask, ObjectName thread)
    {
        for (int open = mask & ~usedByMany; open != 0; open &= open - 1)
        {
            if (firstUsers[int.TrailingZeroCount(open)] != thread)
                return false;
        }

        return true;
    }

    bool Reclassify()
    {
        (int, int) before = (shared, racy);
        shared = usedByMany & written;
        if (knowledge.Reduces && !Covers(racy, shared & atomic))
            knowledge.NoteSynchronization();

        racy = (shared & atomic) | raced;
        return knowledge.Reduces && before != (shared, racy);
    }
}
