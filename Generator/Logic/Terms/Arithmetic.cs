using System.Numerics;

namespace RgCheck.Logic.Terms;

/// <summary>Builds terms over the mathematical integers, and tracks the range of each.</summary>
public static class Arithmetic
{
    public static Term Zero { get; } = Number(0);

    public static Term Number(BigInteger value) => new(Op.Constant, Sort.Within(new(value, value)), [], value: value);

    public static Term Add(Term a, Term b) =>
        a == Zero ? b
        : b == Zero ? a
        : a.IsConstant && !b.IsConstant ? Add(b, a)
        : b.IsConstant && a.Op == Op.Add && a[1].IsConstant ? Add(a[0], Number(a[1].Value + b.Value))
        : b.Op == Op.Subtract && b[1] == a ? b[0]
        : a.Op == Op.Subtract && a[1] == b ? a[0]
        : Make(Op.Add, a, b, (x, y) => new(x.Low + y.Low, x.High + y.High));

    public static Term Subtract(Term a, Term b) =>
        a == b ? Zero
        : b.IsConstant ? Add(a, Number(-b.Value))
        : a.Op == Op.Add && a[0] == b ? a[1]
        : a.Op == Op.Add && a[1] == b ? a[0]
        : Make(Op.Subtract, a, b, (x, y) => new(x.Low - y.High, x.High - y.Low));

    public static Term Negate(Term a) => Subtract(Zero, a);

    public static Term Multiply(Term a, Term b) =>
        b is { IsConstant: true, Value.IsOne: true }
            ? a
            : Make(Op.Multiply, a, b, (x, y) =>
                Interval.Around(x.Low * y.Low, x.Low * y.High, x.High * y.Low, x.High * y.High)
            );

    public static Term Div(Term a, Term b) =>
        b is { IsConstant: true, Value.IsOne: true }
            ? a
            : Make(Op.Div, a, b, (x, y) =>
                y.Low > 0
                    ? Interval.Around(
                        Floor(x.Low, y.Low),
                        Floor(x.Low, y.High),
                        Floor(x.High, y.Low),
                        Floor(x.High, y.High)
                    )
                    : null
            );

    public static Term Mod(Term a, Term b)
    {
        if (b.Range is not { Low.Sign: > 0 } divisor)
            return new(Op.Mod, Sort.Unbounded, [a, b]);
        if (a.IsConstant && b.IsConstant)
            return Number(a.Value - (Floor(a.Value, b.Value) * b.Value));
        return new Interval(0, divisor.Low - 1).Contains(a.Range)
            ? a
            : new(Op.Mod, Sort.Within(new(0, divisor.High - 1)), [a, b]);
    }

    public static Term Wrap(Term value, Interval range) =>
        range.Contains(value.Range) ? value
        : value.IsConstant ? Number(value.Value - (Floor(value.Value - range.Low, range.Size) * range.Size))
        : new(Op.Wrap, Sort.Within(range), [value, Number(range.Low), Number(range.High)]);

    /// <summary>Both arguments must have a range that starts at or above zero.</summary>
    public static Term BitAnd(Term a, Term b) =>
        a == b ? a
        : b.IsConstant ? Mask(a, b.Value)
        : a.IsConstant ? Mask(b, a.Value)
        : Make(Op.BitAnd, a, b, (x, y) => new(0, BigInteger.Min(x.High, y.High)));

    /// <summary>The bits of a two's complement value under a constant mask, as one sum for each run of ones.</summary>
    public static Term Mask(Term value, BigInteger mask)
    {
        if (mask.Sign < 0)
            return Subtract(value, Mask(value, -mask - 1));
        Term sum = Zero;
        for (int start = 0; !(mask >> start).IsZero; start++)
        {
            int length = 0;
            while (!(mask >> (start + length)).IsEven)
                length++;
            if (length > 0)
                sum = Add(sum, Multiply(Mod(Div(value, PowerOfTwo(start)), PowerOfTwo(length)), PowerOfTwo(start)));
            start += length;
        }
        return sum;
    }

    public static Term PowerOfTwo(int exponent) => Number(BigInteger.One << exponent);

    static BigInteger Floor(BigInteger a, BigInteger positive) => (a.Sign < 0 ? a - positive + 1 : a) / positive;

    static Term Make(Op op, Term a, Term b, Func<Interval, Interval, Interval?> range)
    {
        Interval? result = a.Range is { } x && b.Range is { } y ? range(x, y) : null;
        return result is { Size.IsOne: true } ? Number(result.Low) : new(op, Sort.Within(result), [a, b]);
    }
}
