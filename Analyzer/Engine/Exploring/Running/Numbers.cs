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
        if (
            expression is Binary
            {
                Operator: Operator.Equal or Operator.NotEqual,
                Left.Type: not OpaqueType { IsWide: false }
            } test
        )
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

    static double Real(long bits, DataType type) =>
        type is OpaqueType ? BitConverter.Int64BitsToDouble(bits) : (double)Exact(bits, type);

    static Value OfReal(double value, DataType type) =>
        Value.Number(BitConverter.DoubleToInt64Bits(type is OpaqueType { Name: "Single" } ? (float)value : value));

    static Value Checked(BigInteger exact, DataType type) =>
        ((IntegerType)type).Range.Contains(new(exact, exact))
            ? Value.Number((long)(ulong)(exact & ulong.MaxValue))
            : throw new ThrownException(nameof(OverflowException), "overflows");

    static Value Convert(Conversion conversion, DataType type, long bits) =>
        (conversion.Value.Type, type) switch
        {
            (var from, OpaqueType) => OfReal(Real(bits, from), type),
            (OpaqueType from, IntegerType to) => Real(bits, from) is > -1e30 and < 1e30 and var real
            && new BigInteger(real) is var whole
            && to.Range.Contains(new(whole, whole))
                ? Checked(whole, type)
                : throw new FailureException(
                    Rule.Unsupported,
                    "RgCheck cannot check a floating-point value that does not fit its integer"
                ),
            (var from, _) => conversion.IsChecked ? Checked(Exact(bits, from), type) : Value.Number(Fit(bits, type)),
        };

    static Value Apply(Binary binary, DataType type, long a, long b)
    {
        DataType operands = binary.Left.Type;
        if (operands is OpaqueType)
            return Apply(binary.Operator, type, Real(a, operands), Real(b, binary.Right.Type));
        bool unsigned = operands is IntegerType { IsSigned: false };
        int count = (int)b & (type is IntegerType { Bits: 64 } ? 63 : 31);
        return binary.Operator switch
        {
            Operator.Less => Value.Truth(unsigned ? (ulong)a < (ulong)b : a < b),
            Operator.AtMost => Value.Truth(unsigned ? (ulong)a <= (ulong)b : a <= b),
            Operator.Divide or Operator.Remainder when b == 0 => throw new ThrownException(
                nameof(DivideByZeroException),
                "divides by zero"
            ),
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

    static Value Apply(Operator op, DataType type, double a, double b) =>
        op switch
        {
            Operator.Equal => Value.Truth(a == b),
            Operator.NotEqual => Value.Truth(a != b),
            Operator.Less => Value.Truth(a < b),
            Operator.AtMost => Value.Truth(a <= b),
            _ => OfReal(
                op switch
                {
                    Operator.Add => a + b,
                    Operator.Subtract => a - b,
                    Operator.Multiply => a * b,
                    Operator.Divide => a / b,
                    _ => a % b,
                },
                type
            ),
        };
}
