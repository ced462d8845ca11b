namespace RgCheck.Explorer.Heap;

/// <summary>A run of one object's words. It never changes once it is part of a state.</summary>
sealed class Page
{
    public const int Capacity = 32;

    Page(ObjectName name, int number, Value[] words, Fingerprint print)
    {
        Name = name;
        Number = number;
        Words = words;
        Print = print;
        Key = KeyOf(new(name, number * Capacity));
    }

    public ObjectName Name { get; }
    public int Number { get; }
    public long Key { get; }
    public Value[] Words { get; }

    /// <summary>Of how it differs from what its object starts with.</summary>
    public Fingerprint Print { get; }

    /// <summary>The objects that it keeps alive, without the permanent ones.</summary>
    public ObjectName[] References => field ??= FindReferences();

    public static long KeyOf(Cell cell) => ((long)cell.Name.Id << 32) | (uint)(cell.Word / Capacity);

    /// <summary>The page of the cell, as it is before anything is written.</summary>
    public static Page Initial(Cell cell)
    {
        int first = cell.Word / Capacity * Capacity;
        int endOffset =
            first * Scalars.WordSize >= ObjectName.AnnexOffset
                ? ObjectName.AnnexOffset + ObjectName.AnnexSize
                : cell.Name.Shape.Size;
        int end = (endOffset + Scalars.WordSize - 1) / Scalars.WordSize;
        var words = new Value[Math.Min(Capacity, end - first)];
        for (int at = 0; at < words.Length; at++)
            words[at] = cell.Name.InitialWord(first + at);

        return new(cell.Name, first / Capacity, words, default);
    }

    public Page With(ReadOnlySpan<CellValue> writes)
    {
        Value[] words = Words.AsSpan().ToArray();
        Fingerprint print = Print;
        foreach ((Cell cell, Value value) in writes)
        {
            Fingerprint ofCell = default(Fingerprint).With(cell.Key);
            ref Value word = ref words[cell.Word % Capacity];
            print = print.Toggle(ofCell.With(word)).Toggle(ofCell.With(value));
            word = value;
        }

        return new(Name, Number, words, print);
    }

    ObjectName[] FindReferences()
    {
        List<ObjectName> found = [];
        foreach (Value word in Words)
            word.AddObjectsTo(found);

        found.RemoveAll(name => name.IsPermanent);
        return [.. found];
    }
}
