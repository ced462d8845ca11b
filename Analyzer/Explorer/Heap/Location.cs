namespace RgCheck.Explorer.Heap;

/// <summary>The bytes that one access touches. They lie within one word.</summary>
readonly record struct Location(ObjectName Name, int Offset, int Size)
{
    public Cell Cell => new(Name, Offset / Scalars.WordSize);

    public int OffsetInWord => Offset % Scalars.WordSize;

    /// <summary>A bit for each of its bytes in the word.</summary>
    public byte Mask => (byte)(((1 << Size) - 1) << OffsetInWord);

    public bool IsInAnnex => Offset >= ObjectName.AnnexOffset;

    public bool Overlaps(Location other) =>
        Name == other.Name && Offset < other.Offset + other.Size && other.Offset < Offset + Size;

    /// <summary>The field that it is, or is a part of; null for an element or a block of bytes.</summary>
    public Field? Field()
    {
        if (Name.Type is not { } type || IsInAnnex)
            return null;

        if (Name.Shape.Storage is Storage.Statics or Storage.ThreadStatics)
            return type.StaticLayout.FieldAt(Offset);

        int offset = type.IsValueType ? Offset - Layout.HeaderSize : Offset;
        return type.BaseChain.Select(each => each.Layout.FieldAt(offset)).FirstOrDefault(field => field is not null);
    }

    /// <summary>The fields that it lies in, from that of its object inwards through structs.</summary>
    public IEnumerable<Field> Fields()
    {
        ClrType? holder = null;
        int offset = 0;
        if (Name.Type is { IsArray: true, Element: { } element } && Offset >= Layout.FirstElementOffset && !IsInAnnex)
        {
            holder = element;
            offset = (Offset - Layout.FirstElementOffset) % element.Size;
        }
        else if (Field() is { } outermost)
        {
            yield return outermost;
            bool isBoxed = Name.Type!.IsValueType && !outermost.IsStatic;
            holder = outermost.Type;
            offset = Offset - outermost.Offset - (isBoxed ? Layout.HeaderSize : 0);
        }

        while (holder is { IsValueType: true, Scalar: Scalar.None } && holder.Layout.FieldAt(offset) is { } inner)
        {
            yield return inner;
            holder = inner.Type;
            offset -= inner.Offset;
        }
    }
}

/// <summary>One word of one object.</summary>
readonly record struct Cell(ObjectName Name, int Word)
{
    /// <summary>Orders cells by object and then by word.</summary>
    public long Key => ((long)Name.Id << 32) | (uint)Word;

    /// <summary>The header of an object is not zero while the object exists.</summary>
    public static Cell HeaderOf(ObjectName name) => new(name, 0);

    public bool Equals(Cell other) => Name == other.Name && Word == other.Word;

    public override int GetHashCode() => (Name.Id * 8191) + Word;
}

/// <summary>A word with what it holds.</summary>
readonly record struct CellValue(Cell Cell, Value Value);
