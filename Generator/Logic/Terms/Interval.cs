using System.Numerics;

namespace RgCheck.Logic.Terms;

/// <summary>The integers from <paramref name="Low"/> to <paramref name="High"/>, both included.</summary>
public sealed record Interval(BigInteger Low, BigInteger High)
{
    public BigInteger Size => High - Low + 1;

    public bool Contains(Interval? other) => other is not null && Low <= other.Low && other.High <= High;

    public static Interval Around(params BigInteger[] values) => new(values.Min(), values.Max());

    public static Interval? Hull(Interval? a, Interval? b) =>
        a is null || b is null ? null : Around(a.Low, a.High, b.Low, b.High);
}
