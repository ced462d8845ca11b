using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// A count of spins would give a loop no end of states. But one that only grows, and is only compared or taken modulo
/// constants, behaves the same above all that it is compared with. It is wound back there; its overflow is not explored.
/// The results of a suspected addition are tagged, so every use of them is seen, and any other use ends the suspicion.
/// </summary>
sealed class SpinCounts(Knowledge knowledge)
{
    public const int Suspicious = 8;
    public const int Certain = 1024;
    const int LongestPeriod = 1024;

    /// <summary>For each suspected addition: above the limit, its count repeats with the period.</summary>
    readonly Dictionary<Site, (long Limit, long Period)> cycles = [];

    public void Suspect(Site addition) => knowledge.Learn(Fact.CountsSpins, addition);

    public Value Tag(Site addition, Value sum) =>
        knowledge.Knows(Fact.CountsSpins, addition) && !knowledge.Knows(Fact.CountMatters, addition)
            ? Wound(addition, sum.Bits)
            : sum;

    /// <summary>The value as a plain number, for a use that depends on all its bits.</summary>
    public Value Untag(Value value)
    {
        if (value.Kind == ValueKind.Parts)
            return value.Map(Untag);

        if (value.Kind != ValueKind.SpinCount)
            return value;

        knowledge.Learn(Fact.CountMatters, (Site)value.Detail!);
        return Value.Number(value.Bits);
    }

    /// <summary>At least one of the operands is a count.</summary>
    public Value Compute(Op op, Value left, Value right)
    {
        Operation operation = op.Operation.GetValueOrDefault();
        bool isLeftCount = left.Kind == ValueKind.SpinCount;
        Value count = isLeftCount ? left : right;
        Value other = isLeftCount ? right : left;
        var addition = (Site)count.Detail!;
        if (op.IsIncrement && isLeftCount)
            return Wound(addition, Numbers.Apply(operation, left.Bits, right.Bits));

        if (
            operation is { Operator: Operator.Convert, Target: Scalar.Int64 or Scalar.Int32 }
            && count.Bits is >= 0 and <= int.MaxValue
        )
            return count;

        if (other.IsPlain && operation.IsComparison)
            NoteComparison(count, other.Bits);
        else if (other.IsPlain && isLeftCount && PeriodOf(operation, other.Bits) is { } period)
            Widen(addition, 0, period);
        else
            return Arithmetic.Compute(operation, Untag(left), Untag(right));

        return Value.Number(Numbers.Apply(operation, left.Bits, right.Bits));
    }

    public void NoteComparison(Value count, long other)
    {
        // Code compares with the largest value to keep its count from overflowing.
        if (other is not (int.MaxValue or long.MaxValue))
            Widen((Site)count.Detail!, other, 1);
    }

    static long? PeriodOf(Operation operation, long constant) =>
        operation.Operator switch
        {
            Operator.Remainder when constant is > 0 and <= LongestPeriod => constant,
            Operator.And when constant is >= 0 and < LongestPeriod => (long)
                System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)constant + 1),
            _ => null,
        };

    static long LeastCommonMultiple(long first, long second) =>
        first / (long)System.Numerics.BigInteger.GreatestCommonDivisor(first, second) * second;

    (long Limit, long Period) CycleOf(Site addition) => cycles.GetValueOrDefault(addition, (0, 1));

    Value Wound(Site addition, long count)
    {
        // A value far above the limit did not get there by counting.
        (long limit, long period) = CycleOf(addition);
        bool isWound = count > limit && count - limit > period && count - limit <= period + LongestPeriod;
        return new(isWound ? limit + 1 + ((count - limit - 1) % period) : count, addition, ValueKind.SpinCount);
    }

    void Widen(Site addition, long limit, long period)
    {
        (long Limit, long Period) Widened() =>
            (Math.Max(CycleOf(addition).Limit, limit), LeastCommonMultiple(CycleOf(addition).Period, period));

        bool Apply()
        {
            bool isNew = Widened() != CycleOf(addition);
            cycles[addition] = Widened();
            return isNew;
        }

        if (Widened() != CycleOf(addition))
            knowledge.Stage(Apply);
    }
}
