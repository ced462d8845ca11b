namespace RgCheck.Explorer.Heap;

enum Operator : byte
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Negate,
    Convert,
    Equal,
    NotEqual,
    Less,
    AtMost,
}

/// <summary>An arithmetic instruction of IL.</summary>
/// <param name="Operands">The type that it computes in, or converts from.</param>
/// <param name="IsUnsigned">For integers, whether the operands are unsigned. For a comparison of floats, whether NaN satisfies it.</param>
readonly record struct Operation(Operator Operator, Scalar Operands, bool IsUnsigned = false, bool IsChecked = false)
{
    /// <summary>What a conversion gives.</summary>
    public Scalar Target { get; init; }

    public bool IsTargetUnsigned { get; init; }

    public bool IsComparison => Operator >= Operator.Equal;

    public bool IsDivision => Operator is Operator.Divide or Operator.Remainder && !Operands.IsFloat();

    /// <summary>Tells operations apart in a fingerprint.</summary>
    public int Code =>
        (int)Operator
        | ((int)Operands << 8)
        | ((int)Target << 16)
        | (IsUnsigned ? 1 << 24 : 0)
        | (IsTargetUnsigned ? 1 << 25 : 0);

    /// <summary>Keeps the low bytes of an integer.</summary>
    public static Operation Truncate(Scalar target) => new(Operator.Convert, Scalar.Int64) { Target = target };
}

/// <summary>An operation that waits for a load. It cannot fail, so the thread need not wait too.</summary>
sealed record Computation(Operation Operation, Value Left, Value Right, int Depth);
