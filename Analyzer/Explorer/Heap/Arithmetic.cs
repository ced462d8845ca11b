namespace RgCheck.Explorer.Heap;

/// <summary>
/// Operations on values of any kind. An integer that is computed from an address remembers its object, so that it can be
/// aligned or tagged and used again. A result is uncertain if an operand is, and deferred if an operand is.
/// </summary>
static class Arithmetic
{
    public static Value Compute(Operation operation, Value left, Value right)
    {
        if (left.IsPlain && right.IsPlain)
            return Value.Number(Numbers.Apply(operation, left.Bits, right.Bits));

        if (left.IsDeferred || right.IsDeferred)
            return new(
                0,
                new Computation(operation, left, right, 1 + Math.Max(DepthOf(left), DepthOf(right))),
                ValueKind.Computing
            );

        left = Usable(left);
        right = Usable(right);
        if (left.Kind == ValueKind.Uncertain || right.Kind == ValueKind.Uncertain)
            return Value.Uncertain(
                operation.IsDivision && right.Bits == 0 ? 0 : Numbers.Apply(operation, left.Bits, right.Bits)
            );

        long bits = Numbers.Apply(operation, left.Bits, right.Bits);
        Taint taint = left.Taint.With(right.Taint);
        bool comparesIdentities = operation.Operator is Operator.Equal or Operator.NotEqual;
        if (comparesIdentities && IsPointer(left) && IsPointer(right) && left.Detail != right.Detail)
            bits = operation.Operator == Operator.NotEqual ? 1 : 0;

        Value pointer = IsPointer(left) ? left : right;
        if (!IsPointer(pointer) || (ulong)bits < Value.LowestAddress || operation.Operands == Scalar.Int32)
            return new(bits, null, ValueKind.Number, taint with { Reference = 0 });

        return pointer.Plus(bits - pointer.Bits) with
        {
            Taint = taint,
        };
    }

    /// <summary>Whether a compare-and-swap takes the two for equal.</summary>
    /// <exception cref="UnsupportedException">That depends on the exact value of a clock.</exception>
    public static bool AreEqual(Value left, Value right)
    {
        Value equal = Compute(new(Operator.Equal, Scalar.Int64), left, right);
        if (equal.Kind == ValueKind.Uncertain && !ComparesClockWithZero(left, right))
            throw new UnsupportedException(
                "a compare-and-swap needs the exact value of a clock or of memory that was never written; pass a fixed value in"
            );

        return equal.Bits != 0;
    }

    public static bool ComparesClockWithZero(Value left, Value right) =>
        (left.IsClockReading && right.IsZero) || (left.IsZero && right.IsClockReading);

    public static int DepthOf(Value value) => (value.Detail as Computation)?.Depth ?? 0;

    /// <summary>The value with the result of a load put in.</summary>
    public static Value Resolve(Value value, int ticket, Value result)
    {
        if (!value.WaitsFor(ticket))
            return value;

        if (value.Detail is Computation computation)
            return Compute(
                computation.Operation,
                Resolve(computation.Left, ticket, result),
                Resolve(computation.Right, ticket, result)
            );

        return value.Kind == ValueKind.Parts ? ResolveParts(value, ticket, result) : result;
    }

    /// <summary>The value as one number or pointer. It must not be deferred.</summary>
    /// <exception cref="UnsupportedException">It comes from a static initializer that could not be run.</exception>
    public static Value Usable(Value value)
    {
        if (value.Detail is UnrunnableReason reason)
            throw new UnsupportedException(reason.Text);

        return value.Kind == ValueKind.Parts ? Words.Assemble(value, 0, Scalar.Int64) : value;
    }

    static Value ResolveParts(Value word, int ticket, Value result) => word.Map(part => Resolve(part, ticket, result));

    static bool IsPointer(Value value) =>
        value.Kind is ValueKind.Object or ValueKind.Address or ValueKind.StackAddress or ValueKind.Handle;
}
