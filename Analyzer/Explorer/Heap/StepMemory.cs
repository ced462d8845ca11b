namespace RgCheck.Explorer.Heap;

/// <summary>
/// Memory as one step sees it. The step reaches memory in no other way, so the words that it read say exactly when it
/// would run the same again, and the words that it wrote are all that it changed.
/// </summary>
sealed class StepMemory
{
    readonly Memory? start;
    readonly StepMemory? outer;
    readonly Dictionary<Cell, (Value Value, bool IsWritten)> seen = [];
    readonly List<CellValue> reads = [];

    public StepMemory(Memory start) => this.start = start;

    /// <summary>For trying something out: its reads count as the outer one's, and its writes are dropped.</summary>
    public StepMemory(StepMemory outer) => this.outer = outer;

    /// <summary>The words that were read before they were written, in order.</summary>
    public CellValue[] Reads => [.. reads];

    public Value Read(Cell cell)
    {
        if (cell.Name.Shape.Storage == Storage.Constant && cell.Word < ObjectName.AnnexOffset / Scalars.WordSize)
            return cell.Name.InitialWord(cell.Word);

        if (seen.TryGetValue(cell, out var known))
            return known.Value;

        if (outer is not null)
            return outer.Read(cell);

        // An object that this step has made is as new, whatever state the step started from.
        if (HasWritten(Cell.HeaderOf(cell.Name)))
            return cell.Name.InitialWord(cell.Word);

        Value value = start!.Read(cell);
        seen[cell] = (value, false);
        reads.Add(new(cell, value));
        return value;
    }

    public Value Read(Location location, Scalar scalar) =>
        Words.Extract(Read(location.Cell), location.OffsetInWord, scalar);

    public bool HasWritten(Cell cell) => seen.TryGetValue(cell, out var known) && known.IsWritten;

    public bool HasWrittenTo(ObjectName name) => seen.Any(each => each.Key.Name == name && each.Value.IsWritten);

    public void Write(Cell cell, Value word) => seen[cell] = (word, true);

    public void Write(Location location, Value value)
    {
        Value old = location.Size == Scalars.WordSize ? default : Read(location.Cell);
        Write(location.Cell, Words.Insert(old, location.OffsetInWord, location.Size, value.WithoutTaint()));
    }

    public bool Exists(ObjectName name) =>
        name.IsPermanent || name.Shape.Storage == Storage.ThreadStatics || !Read(Cell.HeaderOf(name)).IsZero;

    /// <summary>Sorted by their cells' keys.</summary>
    /// <param name="garbage">Objects that nothing can reach any more. What was written to them is left out.</param>
    public CellValue[] Writes(HashSet<ObjectName> garbage)
    {
        List<CellValue> writes = [];
        foreach ((Cell cell, (Value value, bool isWritten)) in seen)
        {
            if (isWritten && !garbage.Contains(cell.Name))
                writes.Add(new(cell, value));
        }

        writes.Sort(static (first, second) => first.Cell.Key.CompareTo(second.Cell.Key));
        return [.. writes];
    }
}
