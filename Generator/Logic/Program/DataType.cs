using System.Numerics;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Program;

/// <summary>The type of a value in the program model. Generic types appear instantiated; an enum is its integer.</summary>
public abstract record DataType
{
    public static DataType Bool { get; } = new BoolType();

    public static IntegerType Index { get; } = new(32, true);
}

public sealed record BoolType : DataType;

public sealed record IntegerType(int Bits, bool IsSigned) : DataType
{
    public Interval Range { get; } = IsSigned
        ? new(-(BigInteger.One << (Bits - 1)), (BigInteger.One << (Bits - 1)) - 1)
        : new(0, (BigInteger.One << Bits) - 1);
}

public sealed record ObjectType(string Name) : DataType;

public sealed record ArrayType(DataType Element) : DataType;

public sealed record StructType(string Name, ImmutableArray<Field> Fields) : DataType;

/// <summary>A value that is only copied. A wide one takes more than one access to copy, so a race can tear it.</summary>
public sealed record OpaqueType(string Name, bool IsWide) : DataType;

/// <summary>A <c>ref</c> to a variable.</summary>
public sealed record ByRefType(DataType Target, bool IsReadOnly = false) : DataType;
