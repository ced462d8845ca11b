using System.Numerics;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Program;

/// <summary>The type of a value in the program model. Generic types appear instantiated; an enum is its integer.</summary>
public abstract record DataType
{
    public static DataType Bool { get; } = new BoolType();

    public static IntegerType Index { get; } = new(32, true);

    public static IntegerType Word { get; } = new(64, true);

    /// <summary>The heap that a value of this type points into.</summary>
    public Heap? PointsInto =>
        this switch
        {
            ObjectType node => node.Heap,
            PointerType pointer => pointer.Heap,
            _ => null,
        };

    /// <summary>This type, and those that a value of it holds, not counting what lies behind a reference.</summary>
    public IEnumerable<DataType> Parts() =>
        (
            this switch
            {
                StructType { Collection: { } collection } whole => whole
                    .Fields.Select(field => field.Type)
                    .Append(collection.Key),
                StructType whole => whole.Fields.Select(field => field.Type),
                ArrayType array => [array.Element],
                TableType table => [table.Element],
                _ => [],
            }
        )
            .SelectMany(part => part.Parts())
            .Prepend(this);
}

public sealed record BoolType : DataType;

public sealed record IntegerType(int Bits, bool IsSigned) : DataType
{
    public Interval Range { get; } =
        IsSigned
            ? new(-(BigInteger.One << (Bits - 1)), (BigInteger.One << (Bits - 1)) - 1)
            : new(0, (BigInteger.One << Bits) - 1);
}

/// <param name="Heap">Where its objects lie, if it is a node class: one that only a verified type can name.</param>
public sealed record ObjectType(string Name, Heap? Heap = null) : DataType;

/// <summary>An address, as the <c>nint</c> that it converts to.</summary>
/// <param name="Heap">Null for <c>void*</c>.</param>
public sealed record PointerType(Heap? Heap) : DataType;

/// <summary>A part of a ghost collection: a value for every integer.</summary>
public sealed record TableType(DataType Element) : DataType;

public sealed record ArrayType(DataType Element) : DataType;

public sealed record StructType(string Name, ImmutableArray<Field> Fields) : DataType
{
    /// <summary>If it is a ghost collection, which.</summary>
    public CollectionShape? Collection { get; init; }

    /// <summary>Whether it stands for an object of a lower layer: that there is one, and then its abstract state.</summary>
    public bool IsLayer { get; init; }
}

/// <summary>A value that is only copied. A wide one takes more than one access to copy, so a race can tear it.</summary>
public sealed record OpaqueType(string Name, bool IsWide) : DataType;

/// <summary>A <c>ref</c> to a variable.</summary>
public sealed record ByRefType(DataType Target, bool IsReadOnly = false) : DataType;
