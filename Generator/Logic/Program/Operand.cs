using System.Numerics;

namespace RgCheck.Logic.Program;

/// <summary>A value that is at hand without any access.</summary>
public abstract record Operand(DataType Type);

/// <summary>An integer, a Boolean as 0 or 1, or the bits of a <c>double</c>.</summary>
public sealed record Constant(DataType Type, BigInteger Value) : Operand(Type);

public sealed record DefaultValue(DataType Type) : Operand(Type);

/// <summary>A variable, a parameter or a temporary. It lives as long as a call of its owner.</summary>
public sealed record Local(Procedure Owner, string Name, DataType Type, LocalKind Kind) : Operand(Type)
{
    public bool Equals(Local? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}

public enum LocalKind
{
    Variable,
    Temporary,

    /// <summary>Declared inside ghost code.</summary>
    Ghost,
}
