namespace RgCheck.Explorer.Metadata;

/// <summary>One number, pointer or reference inside a struct, however deeply nested.</summary>
readonly record struct Leaf(int Offset, Scalar Scalar);

/// <summary>Where the fields of a struct, an object or a type's statics lie.</summary>
/// <param name="Offsets">Of the fields that the type itself declares.</param>
/// <param name="Leaves">For a struct, what a copy of it moves, with no two that overlap.</param>
sealed record Layout(
    int Size,
    int Alignment,
    IReadOnlyDictionary<Field, int> Offsets,
    ImmutableArray<Leaf> Leaves,
    bool HoldsReferences
)
{
    /// <summary>Every object starts with one word of its own, as in the runtime.</summary>
    public const int HeaderSize = Scalars.WordSize;

    /// <summary>An array or a string has its length right after the header.</summary>
    public const int LengthOffset = HeaderSize;

    public const int FirstElementOffset = 2 * Scalars.WordSize;
    public const int FirstCharacterOffset = LengthOffset + sizeof(int);

    public int OffsetOf(Field field) => Offsets[field];

    /// <summary>The declared field that covers the offset.</summary>
    public Field? FieldAt(int offset) =>
        Offsets.Keys.FirstOrDefault(field => Offsets[field] <= offset && offset < Offsets[field] + field.Type.Size);

    public static int RoundUp(int offset, int alignment) => (offset + alignment - 1) / alignment * alignment;
}
