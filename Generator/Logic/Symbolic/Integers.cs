using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Arithmetic;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Symbolic;

/// <summary>C#'s integer operators on the mathematical integers. The caller wraps the result, or checks that it fits.</summary>
static class Integers
{
    public static Term Exact(Operator op, Term a, Term b, IntegerType type) =>
        op switch
        {
            Operator.Add => Add(a, b),
            Operator.Subtract => Subtract(a, b),
            Operator.Multiply => Multiply(a, b),
            Operator.Divide => Truncated(a, b, (x, y) => Ite(Less(b, Zero), Negate(Div(x, y)), Div(x, y))),
            Operator.Remainder => Truncated(a, b, Mod),
            Operator.And => Both(a, b, type),
            Operator.Or => Subtract(Add(a, b), Both(a, b, type)),
            Operator.Xor => Subtract(Add(a, b), Multiply(Both(a, b, type), Number(2))),
            Operator.ShiftLeft => Shift(b, type, power => Multiply(a, power)),
            Operator.ShiftRight => Shift(b, type, power => Div(a, power)),
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "A comparison has no integer result."),
        };

    // C# rounds toward zero, so work on magnitudes and give the result the dividend's sign. Only ghost code gets
    // past a zero divisor, and there it divides by one.
    static Term Truncated(Term a, Term b, Func<Term, Term, Term> operation)
    {
        Term size = Ite(Less(b, Zero), Negate(b), Ite(Equal(b, Zero), Number(1), b));
        if (size.Range is { Low.Sign: <= 0 } range)
            size = Wrap(size, new(1, System.Numerics.BigInteger.Max(range.High, 1)));
        return Ite(Less(a, Zero), Negate(operation(Negate(a), size)), operation(a, size));
    }

    static Term Both(Term a, Term b, IntegerType type)
    {
        if (a.IsConstant || b.IsConstant)
            return a.IsConstant ? Mask(b, a.Value) : Mask(a, b.Value);
        Interval unsigned = new IntegerType(type.Bits, false).Range;
        return Wrap(BitAnd(Wrap(a, unsigned), Wrap(b, unsigned)), type.Range);
    }

    static Term Shift(Term count, IntegerType type, Func<Term, Term> by)
    {
        Term masked = Mod(count, Number(type.Bits));
        return Enumerable
            .Range(1, type.Bits - 1)
            .Aggregate(by(Number(1)), (rest, n) =>
                Equal(masked, Number(n)) is { IsFalse: false } chosen
                    ? Ite(chosen, Wrap(by(PowerOfTwo(n)), type.Range), rest)
                    : rest
            );
    }
}
