namespace RgCheck.Explorer.Heap;

/// <summary>IL's arithmetic on known bits. An <c>int</c> is held sign-extended, and a float as its bit pattern.</summary>
static class Numbers
{
    /// <exception cref="RuntimeFault">It overflows or divides by zero.</exception>
    public static long Apply(Operation operation, long left, long right)
    {
        if (operation.Operator == Operator.Convert)
            return Conversions.Apply(operation, left);

        if (operation.Operands.IsFloat())
            return OfFloats(operation, ToDouble(left, operation.Operands), ToDouble(right, operation.Operands));

        if (operation.IsChecked || operation.IsDivision)
            return Exactly(operation, left, right);

        bool isNarrow = operation.Operands == Scalar.Int32;
        int shift = (int)right & (isNarrow ? 31 : 63);
        long result = operation.Operator switch
        {
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Multiply => left * right,
            Operator.And => left & right,
            Operator.Or => left | right,
            Operator.Xor => left ^ right,
            Operator.Negate => -left,
            Operator.ShiftLeft => left << shift,
            Operator.ShiftRight when operation.IsUnsigned => (isNarrow ? (uint)left : left) >>> shift,
            Operator.ShiftRight => left >> shift,
            Operator.Equal => Bit(left == right),
            Operator.NotEqual => Bit(left != right),
            Operator.Less => Bit(operation.IsUnsigned ? (ulong)left < (ulong)right : left < right),
            _ => Bit(operation.IsUnsigned ? (ulong)left <= (ulong)right : left <= right),
        };
        return isNarrow ? (int)result : result;
    }

    public static double ToDouble(long bits, Scalar type) =>
        type == Scalar.Single ? BitConverter.Int32BitsToSingle((int)bits) : BitConverter.Int64BitsToDouble(bits);

    public static long FromDouble(double value, Scalar type) =>
        type == Scalar.Single ? BitConverter.SingleToInt32Bits((float)value) : BitConverter.DoubleToInt64Bits(value);

    /// <summary>The integer that the bits stand for.</summary>
    public static Int128 Exact(long bits, Scalar type, bool isUnsigned)
    {
        if (!isUnsigned)
            return bits;

        return type == Scalar.Int32 ? (uint)bits : (ulong)bits;
    }

    public static (Int128 Least, Int128 Most) RangeOf(Scalar type, bool isUnsigned)
    {
        Int128 count = Int128.One << (8 * type.Size());
        return isUnsigned ? (0, count - 1) : (-count / 2, (count / 2) - 1);
    }

    /// <exception cref="RuntimeFault">It does not fit.</exception>
    public static long Fit(Int128 exact, Scalar type, bool isUnsigned)
    {
        (Int128 least, Int128 most) = RangeOf(type, isUnsigned);
        return exact >= least && exact <= most ? type.Extend((long)exact) : throw Overflow();
    }

    public static RuntimeFault Overflow() => new(FaultKind.Overflow, "overflows");

    static long Bit(bool value) => value ? 1 : 0;

    static long Exactly(Operation operation, long leftBits, long rightBits)
    {
        Int128 left = Exact(leftBits, operation.Operands, operation.IsUnsigned);
        Int128 right = Exact(rightBits, operation.Operands, operation.IsUnsigned);
        if (operation.IsDivision && right == 0)
            throw new RuntimeFault(FaultKind.DivideByZero, "divides by zero");

        // The product of two large unsigned numbers wraps to a negative one here, which does not fit either.
        Int128 exact = operation.Operator switch
        {
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Multiply => unchecked(left * right),
            _ => left / right,
        };

        // A remainder overflows whenever its quotient does.
        long result = Fit(exact, operation.Operands, operation.IsUnsigned);
        return operation.Operator == Operator.Remainder ? operation.Operands.Extend((long)(left % right)) : result;
    }

    static long OfFloats(Operation operation, double left, double right)
    {
        bool holdsForNaN = operation.IsUnsigned && (double.IsNaN(left) || double.IsNaN(right));
        return operation.Operator switch
        {
            Operator.Equal => Bit(left == right),
            Operator.NotEqual => Bit(left != right),
            Operator.Less => Bit(left < right || holdsForNaN),
            Operator.AtMost => Bit(left <= right || holdsForNaN),
            Operator.Add => FromDouble(left + right, operation.Operands),
            Operator.Subtract => FromDouble(left - right, operation.Operands),
            Operator.Multiply => FromDouble(left * right, operation.Operands),
            Operator.Divide => FromDouble(left / right, operation.Operands),
            Operator.Negate => FromDouble(-left, operation.Operands),
            _ => FromDouble(left % right, operation.Operands),
        };
    }
}
