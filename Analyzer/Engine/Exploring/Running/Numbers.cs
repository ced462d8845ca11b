using System.Numerics;
using RgCheck.Logic;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>C#'s operators on concrete values. An integer is kept sign- or zero-extended.</summary>
static class Numbers
{
    public static Value Compute(Expression expression, DataType type, Value a, Value b)
    {
        if (expression is Choice)
            return a.Kind == ValueKind.Number ? b.Cells[a.IsNull ? 1 : 0] : Value.Unknown;
        if (expression is IsNull)
            return a.Kind == ValueKind.Unknown ? a : Value.Truth(a.IsNull);
        if (a.Kind == ValueKind.Unknown || b.Kind == ValueKind.Unknown)
            return
                (expression as Binary)?.Operator is (Operator.And or Operator.Or) and var op
                && type is BoolType
                && Value.Truth(op == Operator.Or) is var decided
                && (a == decided || b == decided)
                ? decided
                : Value.Unknown;
        if (expression is Binary { Operator: Operator.Equal or Operator.NotEqual } test)
            return Value.Truth(a.SameAs(b) == (test.Operator == Operator.Equal));
        if (a.Kind != ValueKind.Number || b.Kind != ValueKind.Number)
            return OfAddresses(expression, type, a, b);
        Value result = expression is Binary binary
            ? Apply(binary, type, a.Bits, b.Bits)
            : Convert((Conversion)expression, type, a.Bits);
        return result with { Taint = a.Taint | b.Taint };
    }

    public static long Fit(long bits, DataType type) =>
        type is IntegerType { Bits: < 64 and var width } integer
            ? (integer.IsSigned ? (bits << (64 - width)) >> (64 - width) : bits & ((1L << width) - 1))
            : bits;

    static Value OfAddresses(Expression expression, DataType type, Value a, Value b) =>
        expression switch
        {
            Conversion when type is IntegerType { Bits: 64 } => a,
            Binary { Operator: Operator.Less or Operator.AtMost } order when a.Kind == b.Kind && a.Object == b.Object =>
                Value.Truth(a.Bits < b.Bits || (a.Bits == b.Bits && order.Operator == Operator.AtMost)),
            _ => throw new FailureException(
                Rule.Unsupported,
                "RgCheck cannot check arithmetic on the bits of an address"
            ),
        };

    static BigInteger Exact(long bits, DataType type) =>
        type is IntegerType { IsSigned: false } ? (ulong)bits : (BigInteger)bits;

    static Value Checked(BigInteger exact, DataType type) =>
        ((IntegerType)type).Range.Contains(new(exact, exact))
            ? Value.Number((long)(ulong)(exact & ulong.MaxValue))
            : throw new ThrownException("overflows");

    static Value Convert(Conversion conversion, DataType type, long bits) =>
        conversion.IsChecked ? Checked(Exact(bits, conversion.Value.Type), type) : Value.Number(Fit(bits, type));

    static Value Apply(Binary binary, DataType type, long a, long b)
    {
        DataType operands = binary.Left.Type;
        bool unsigned = operands is IntegerType { IsSigned: false };
        int count = (int)b & (type is IntegerType { Bits: 64 } ? 63 : 31);
        return binary.Operator switch
        {
            Operator.Less => Value.Truth(unsigned ? (ulong)a < (ulong)b : a < b),
            Operator.AtMost => Value.Truth(unsigned ? (ulong)a <= (ulong)b : a <= b),
            Operator.Divide or Operator.Remainder when b == 0 => throw new ThrownException("divides by zero"),
            Operator.Divide or Operator.Remainder when Checked(Exact(a, type) / Exact(b, type), type) is var quotient =>
                binary.Operator == Operator.Divide ? quotient : Value.Number(a - (quotient.Bits * b)),
            Operator.Add when binary.IsChecked => Checked(Exact(a, type) + Exact(b, type), type),
            Operator.Subtract when binary.IsChecked => Checked(Exact(a, type) - Exact(b, type), type),
            Operator.Multiply when binary.IsChecked => Checked(Exact(a, type) * Exact(b, type), type),
            var op => Value.Number(
                Fit(
                    op switch
                    {
                        Operator.Add => a + b,
                        Operator.Subtract => a - b,
                        Operator.Multiply => a * b,
                        Operator.And => a & b,
                        Operator.Or => a | b,
                        Operator.Xor => a ^ b,
                        Operator.ShiftLeft => a << count,
                        _ => unsigned ? a >>> count : a >> count,
                    },
                    type
                )
            ),
        };
    }
}
