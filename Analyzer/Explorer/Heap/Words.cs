namespace RgCheck.Explorer.Heap;

/// <summary>Some bytes of a word, with what they hold.</summary>
readonly record struct Part(int Offset, int Size, Value Value)
{
    public bool Overlaps(int offset, int size) => Offset < offset + size && offset < Offset + Size;
}

/// <summary>
/// Reads and writes the fields that share a word. Plain numbers are packed into its bits. If a field holds anything
/// else, the word is kept in parts, so that its neighbours neither wait for a load with it nor become uncertain.
/// </summary>
static class Words
{
    public static Value Extract(Value word, int offset, Scalar scalar)
    {
        if (scalar.Size() == Scalars.WordSize || word.Kind is ValueKind.Freed or ValueKind.Unrunnable)
            return word;

        if (word.IsPlain)
            return Value.Number(scalar.Extend(word.Bits >> (8 * offset)));

        if (word.Kind != ValueKind.Parts)
            return Narrow(ShiftedBy(word, Operator.ShiftRight, offset), scalar);

        foreach (Part part in word.Parts)
        {
            if (part.Offset == offset && part.Size == scalar.Size())
                return scalar.Size() == sizeof(int) ? part.Value : Narrow(part.Value, scalar);
        }

        return Assemble(word, offset, scalar);
    }

    public static Value Insert(Value word, int offset, int size, Value value)
    {
        if (size == Scalars.WordSize)
            return value;

        if (word.IsPlain && value.IsPlain)
            return Value.Number(Packed(word.Bits, offset, size, value.Bits));

        Part[] old = word.Kind == ValueKind.Parts ? word.Parts : [new(0, Scalars.WordSize, word)];
        IEnumerable<Part> kept = old.SelectMany(part => Outside(part, offset, size));
        Value stored =
            size == sizeof(int) && value.Kind == ValueKind.Number ? value with { Bits = (int)value.Bits } : value;
        return Join([.. kept.Append(new(offset, size, stored)).OrderBy(part => part.Offset)]);
    }

    /// <summary>The word of these parts, which cover it.</summary>
    public static Value Join(Part[] parts)
    {
        if (!Array.TrueForAll(parts, part => part.Value.IsPlain))
            return new(0, parts, ValueKind.Parts);

        return Value.Number(parts.Aggregate(0L, (bits, part) => Packed(bits, part.Offset, part.Size, part.Value.Bits)));
    }

    /// <summary>Puts a number together from the parts that it overlaps.</summary>
    public static Value Assemble(Value word, int offset, Scalar scalar)
    {
        Value sum = default;
        foreach (Part part in word.Parts.Where(part => part.Overlaps(offset, scalar.Size())))
        {
            Value bytes = Arithmetic.Compute(
                new(Operator.And, Scalar.Int64),
                part.Value,
                Value.Number(Ones(part.Size))
            );
            sum = Arithmetic.Compute(
                new(Operator.Or, Scalar.Int64),
                sum,
                ShiftedBy(bytes, Operator.ShiftLeft, part.Offset)
            );
        }

        return Narrow(ShiftedBy(sum, Operator.ShiftRight, offset), scalar);
    }

    /// <summary>The bytes of a part that a write leaves alone.</summary>
    static IEnumerable<Part> Outside(Part part, int offset, int size)
    {
        if (!part.Overlaps(offset, size))
            return [part];

        return Enumerable
            .Range(part.Offset, part.Size)
            .Where(at => at < offset || at >= offset + size)
            .Select(at => new Part(at, 1, Extract(part.Value, at - part.Offset, Scalar.UInt8)));
    }

    static Value Narrow(Value value, Scalar scalar)
    {
        Operation truncation = Operation.Truncate(scalar);
        bool isNarrow = value.Kind == ValueKind.Unrunnable || (value.Detail as Computation)?.Operation == truncation;
        return isNarrow ? value : Arithmetic.Compute(truncation, value, default);
    }

    static Value ShiftedBy(Value value, Operator direction, int bytes) =>
        bytes == 0 ? value : Arithmetic.Compute(new(direction, Scalar.Int64), value, Value.Number(8 * bytes));

    static long Ones(int size) => -1L >>> (64 - (8 * size));

    static long Packed(long word, int offset, int size, long bits)
    {
        long mask = Ones(size) << (8 * offset);
        return (word & ~mask) | ((bits << (8 * offset)) & mask);
    }
}
