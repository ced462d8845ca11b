namespace RgCheck.Explorer.Heap;

/// <summary>IL's conversions between numbers. A float that does not fit saturates, as it does since .NET 9.</summary>
static class Conversions
{
    public static long Apply(Operation conversion, long bits)
    {
        if (conversion.Operands.IsFloat())
            return FromFloat(conversion, Numbers.ToDouble(bits, conversion.Operands));

        if (conversion.Target.IsFloat())
            return ToFloat(conversion, bits);

        if (conversion.IsChecked)
            return Numbers.Fit(
                Numbers.Exact(bits, conversion.Operands, conversion.IsUnsigned),
                conversion.Target,
                conversion.IsTargetUnsigned
            );

        bool extendsWithZeros = conversion is { Operands: Scalar.Int32, Target: Scalar.Int64, IsTargetUnsigned: true };
        return extendsWithZeros ? (uint)bits : conversion.Target.Extend(bits);
    }

    static long ToFloat(Operation conversion, long bits)
    {
        if (conversion.IsUnsigned)
            return Numbers.FromDouble(
                (ulong)Numbers.Exact(bits, conversion.Operands, isUnsigned: true),
                conversion.Target
            );

        // Going by way of a double would round twice.
        return conversion.Target == Scalar.Single
            ? BitConverter.SingleToInt32Bits(bits)
            : BitConverter.DoubleToInt64Bits(bits);
    }

    static long FromFloat(Operation conversion, double value)
    {
        if (conversion.Target.IsFloat())
            return Numbers.FromDouble(value, conversion.Target);

        if (double.IsNaN(value))
            return conversion.IsChecked ? throw Numbers.Overflow() : 0;

        const double beyondEveryInteger = 1e30;
        var whole = (Int128)Math.Clamp(value, -beyondEveryInteger, beyondEveryInteger);
        if (conversion.IsChecked)
            return Numbers.Fit(whole, conversion.Target, conversion.IsTargetUnsigned);

        // A small integer is reached by way of an int.
        (Int128 least, Int128 most) =
            conversion.Target.Size() < sizeof(int)
                ? Numbers.RangeOf(Scalar.Int32, isUnsigned: false)
                : Numbers.RangeOf(conversion.Target, conversion.IsTargetUnsigned);
        return conversion.Target.Extend((long)Int128.Clamp(whole, least, most));
    }
}
