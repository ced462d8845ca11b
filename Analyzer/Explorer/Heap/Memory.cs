namespace RgCheck.Explorer.Heap;

/// <summary>
/// The entry to this folder: the one shared memory, at one moment. It is a sorted list of the pages that differ from what
/// their objects start with. A change makes a new list, which shares the pages that it leaves alone.
/// </summary>
sealed class Memory(Page[] pages, Fingerprint print)
{
    public static Memory Empty { get; } = new([], default);

    public Page[] Pages => pages;
    public Fingerprint Print => print;

    public Value Read(Cell cell)
    {
        long key = Page.KeyOf(cell);
        int at = FirstAtOrAfter(key);
        return at < pages.Length && pages[at].Key == key
            ? pages[at].Words[cell.Word % Page.Capacity]
            : cell.Name.InitialWord(cell.Word);
    }

    /// <param name="writes">Sorted by their cells' keys.</param>
    public Memory With(ReadOnlySpan<CellValue> writes)
    {
        if (writes.IsEmpty)
            return this;

        var merged = new Page[pages.Length + CountNewPages(writes)];
        Fingerprint changed = print;
        int taken = 0;
        int filled = 0;
        while (!writes.IsEmpty)
        {
            long key = Page.KeyOf(writes[0].Cell);
            int at = FirstAtOrAfter(key);
            pages.AsSpan(taken, at - taken).CopyTo(merged.AsSpan(filled));
            filled += at - taken;

            bool exists = at < pages.Length && pages[at].Key == key;
            taken = exists ? at + 1 : at;
            Page old = exists ? pages[at] : Page.Initial(writes[0].Cell);
            int count = CountOnFirstPage(writes);
            Page page = old.With(writes[..count]);
            writes = writes[count..];
            changed = changed.Toggle(old.Print).Toggle(page.Print);
            if (!page.Print.IsEmpty)
                merged[filled++] = page;
        }

        pages.AsSpan(taken).CopyTo(merged.AsSpan(filled));
        filled += pages.Length - taken;
        return new(filled == merged.Length ? merged : merged[..filled], changed);
    }

    /// <summary>The position of the first page whose key is not less.</summary>
    public int FirstAtOrAfter(long key)
    {
        int low = 0;
        int high = pages.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (pages[middle].Key < key)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    static int CountOnFirstPage(ReadOnlySpan<CellValue> writes)
    {
        long key = Page.KeyOf(writes[0].Cell);
        int count = 1;
        while (count < writes.Length && Page.KeyOf(writes[count].Cell) == key)
            count++;

        return count;
    }

    int CountNewPages(ReadOnlySpan<CellValue> writes)
    {
        int count = 0;
        for (; !writes.IsEmpty; writes = writes[CountOnFirstPage(writes)..])
        {
            long key = Page.KeyOf(writes[0].Cell);
            int at = FirstAtOrAfter(key);
            if (at == pages.Length || pages[at].Key != key)
                count++;
        }

        return count;
    }
}
