namespace RgCheck.Explorer.Heap;

/// <summary>
/// Drops the objects that nothing can reach. States that differ only in garbage then become one, and a loop that
/// allocates gets the same names again, so it can come back to a state.
/// </summary>
sealed class GarbageCollector
{
    readonly Stack<int> open = new();
    Memory memory = Memory.Empty;
    bool[] isLive = [];

    /// <summary>Starts from the permanent objects. One collector serves one collection at a time.</summary>
    public void Begin(Memory current)
    {
        memory = current;
        if (isLive.Length < memory.Pages.Length)
            isLive = new bool[2 * memory.Pages.Length];

        for (int at = 0; at < memory.Pages.Length; at++)
        {
            isLive[at] = memory.Pages[at].Name.IsPermanent;
            if (isLive[at])
                open.Push(at);
        }
    }

    /// <summary>Keeps a running thread, with its thread statics.</summary>
    public void KeepThread(ObjectName thread)
    {
        Keep(thread);
        foreach (Page page in memory.Pages)
        {
            if (page.Name.Shape.Storage == Storage.ThreadStatics && page.Name.Creator == thread)
                Keep(page.Name);
        }
    }

    public void Keep(ObjectName name)
    {
        Page[] pages = memory.Pages;
        for (
            int at = memory.FirstAtOrAfter(Cell.HeaderOf(name).Key);
            at < pages.Length && pages[at].Name == name && !isLive[at];
            at++
        )
        {
            isLive[at] = true;
            open.Push(at);
        }
    }

    /// <summary>The memory with only what was kept, and what that reaches.</summary>
    public Memory Finish()
    {
        Page[] pages = memory.Pages;
        int live = 0;
        for (; open.Count > 0; live++)
        {
            foreach (ObjectName reached in pages[open.Pop()].References)
                Keep(reached);
        }

        if (live == pages.Length)
            return memory;

        var kept = new Page[live];
        Fingerprint print = memory.Print;
        int filled = 0;
        for (int at = 0; at < pages.Length; at++)
        {
            if (isLive[at])
                kept[filled++] = pages[at];
            else
                print = print.Toggle(pages[at].Print);
        }

        return new(kept, print);
    }
}
