using System.Numerics;
using RgCheck.Logic.Program;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>The program model's arithmetic: the exact result, wrapped into the range of its type.</summary>
static class Integers
{
    public static Number Wrap(BigInteger exact, IntegerType type)
    {
        BigInteger low = type.Range.Low;
        return new((Int128)(((exact - low) & (type.Range.Size - 1)) + low));
    }

    public static bool Fits(BigInteger exact, IntegerType type) => type.Range.Low <= exact && exact <= type.Range.High;

    /// <summary>Null if the runtime throws whether the context is checked or not.</summary>
    public static BigInteger? Exact(Operator operation, BigInteger left, BigInteger right, IntegerType type)
    {
        bool divides = operation is Operator.Divide or Operator.Remainder;
        if (divides && (right == 0 || (left == type.Range.Low && right == -1)))
            return null;

        int count = (int)(right & (Math.Max(type.Bits, 32) - 1));
        return operation switch
        {
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Multiply => left * right,
            Operator.Divide => left / right,
            Operator.Remainder => left % right,
            Operator.And => left & right,
            Operator.Or => left | right,
            Operator.Xor => left ^ right,
            Operator.ShiftLeft => left << count,
            Operator.ShiftRight => left >> count,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
    }
}
