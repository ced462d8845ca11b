using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Terms;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>
/// The values that a subject may have, as integers. A Boolean is 0 or 1. Floating-point numbers are numbered in their
/// order, and NaN comes after them all.
/// </summary>
/// <param name="ranges">In ascending order, with a gap between any two.</param>
sealed class ValueSet(ImmutableArray<Interval> ranges)
{
    static readonly BigInteger Infinity = NumberOf(double.PositiveInfinity);
    static readonly BigInteger NaN = Infinity + 1;

    /// <summary>Beyond the values of every type.</summary>
    static readonly BigInteger Limit = BigInteger.One << 64;

    ImmutableArray<Interval> Ranges => ranges;

    public static ValueSet FloatingPoint => Between(-Infinity, NaN);

    public bool IsEmpty => ranges.IsEmpty;

    public static ValueSet Between(BigInteger low, BigInteger high) => new(low <= high ? [new(low, high)] : []);

    /// <summary>The values that stand in the relation to the constant.</summary>
    public static ValueSet Related(BinaryOperatorKind relation, object constant)
    {
        BigInteger number = NumberOf(constant);
        BigInteger highest = constant is float or double ? Infinity : Limit;
        return relation switch
        {
            BinaryOperatorKind.LessThan => Between(-Limit, number - 1),
            BinaryOperatorKind.LessThanOrEqual => Between(-Limit, number),
            BinaryOperatorKind.GreaterThan => Between(number + 1, highest),
            BinaryOperatorKind.GreaterThanOrEqual => Between(number, highest),
            _ => Between(number, number),
        };
    }

    public ValueSet Intersect(ValueSet other) =>
        new([
            .. from mine in ranges
            from theirs in other.Ranges
            let low = BigInteger.Max(mine.Low, theirs.Low)
            let high = BigInteger.Min(mine.High, theirs.High)
            where low <= high
            select new Interval(low, high),
        ]);

    public ValueSet Except(ValueSet other) => Intersect(other.Complement());

    public ValueSet Union(ValueSet other) => Complement().Except(other).Complement();

    static BigInteger NumberOf(object constant)
    {
        if (constant is not (float or double))
            return constant is char letter
                ? letter
                : new BigInteger(Convert.ToDecimal(constant, CultureInfo.InvariantCulture));

        double real = Convert.ToDouble(constant, CultureInfo.InvariantCulture);
        if (double.IsNaN(real))
            return NaN;
        return Math.Sign(real) * BitConverter.DoubleToInt64Bits(Math.Abs(real));
    }

    ValueSet Complement()
    {
        List<Interval> gaps = [];
        BigInteger low = -Limit;
        foreach (Interval range in ranges)
        {
            if (low < range.Low)
                gaps.Add(new(low, range.Low - 1));
            low = range.High + 1;
        }
        if (low <= Limit)
            gaps.Add(new(low, Limit));
        return new([.. gaps]);
    }
}
