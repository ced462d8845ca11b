namespace RgCheck.Engine.Exploring;

/// <summary>The shared memory at one moment: for each slot, the number of its content. A change copies one chunk and the list of them.</summary>
sealed class Memory(Contents contents, int[]?[] chunks, Fingerprint print)
{
    const int ChunkBits = 5,
        ChunkSize = 1 << ChunkBits;

    public Fingerprint Print => print;

    /// <summary>The cells that do not hold what they started with.</summary>
    public IEnumerable<Content> Cells =>
        chunks.SelectMany(chunk => chunk ?? []).Where(number => number != 0).Select(number => contents[number]);

    public int At(int slot) =>
        slot >> ChunkBits < chunks.Length && chunks[slot >> ChunkBits] is { } chunk ? chunk[slot & (ChunkSize - 1)] : 0;

    public bool Has(long cell) => At(contents.SlotOf(cell)) != 0;

    public Memory With(int slot, int content)
    {
        int old = At(slot);
        if (old == content)
            return this;
        int[]?[] changed = new int[Math.Max(chunks.Length, (slot >> ChunkBits) + 1)][];
        Array.Copy(chunks, changed, chunks.Length);
        int[] chunk = new int[ChunkSize];
        changed[slot >> ChunkBits]?.CopyTo(chunk, 0);
        (changed[slot >> ChunkBits], chunk[slot & (ChunkSize - 1)]) = (chunk, content);
        return new(contents, changed, print.Toggle(contents[old].Print).Toggle(contents[content].Print));
    }
}

/// <summary>Numbers the cells, and each cell with each value that it ever holds. Content 0 is what a cell starts with.</summary>
sealed class Contents
{
    readonly Dictionary<long, int> slots = [];
    readonly Dictionary<Fingerprint, int> numbers = [];
    readonly List<Content> all = [new(0, default, default)];

    public Content this[int number] => all[number];

    public int SlotOf(long cell) => slots.TryGetValue(cell, out int slot) ? slot : slots[cell] = slots.Count;

    public int NumberOf(long cell, Value value)
    {
        Fingerprint print = default(Fingerprint).With(cell).With(value);
        if (!numbers.TryGetValue(print, out int number))
        {
            numbers[print] = number = all.Count;
            all.Add(new(cell, value, print));
        }
        return number;
    }
}

sealed record Content(long Cell, Value Value, Fingerprint Print);
