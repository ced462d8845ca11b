using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Runs arithmetic and tests, on values that may be deferred, uncertain or counts of spins.</summary>
sealed class Calculations(Machine machine)
{
    /// <summary>A chain of operations on a pending load may be this long before the thread waits for the load.</summary>
    const int DeepestDeferred = 8;

    /// <summary>The additions that have given <see cref="SpinCounts.Suspicious"/> less one, within this step.</summary>
    HashSet<Site>? countedQuietly;

    public Flow Compute(Frame frame, Op op)
    {
        Operation operation = op.Operation.GetValueOrDefault();
        Value left = frame.Slots[op.First];
        Value right = frame.Slots[op.Second];
        if (left.IsPlain && right.IsPlain)
        {
            Value plain = Value.Number(Numbers.Apply(operation, left.Bits, right.Bits));
            frame.Slots[op.Target] = op.IsIncrement && !machine.View.IsAlone ? Counted(op.Site, plain) : plain;
            return Flow.Next;
        }

        Value? result =
            left.IsDeferred || right.IsDeferred
                ? Defer(operation, left, right)
                : ComputeSpecial(frame, op, left, right);
        if (result is not { } value)
            return Flow.Wait;

        frame.Slots[op.Target] = value;
        return Flow.Next;
    }

    /// <summary>Null if the thread has to choose first.</summary>
    public bool? Truth(Frame frame, Op branch, Value condition)
    {
        if (condition.Kind is ValueKind.Number or ValueKind.Object)
            return condition.Bits != 0;

        condition = Arithmetic.Usable(condition);
        if (condition.Kind == ValueKind.SpinCount)
            machine.World.SpinCounts.NoteComparison(condition, 0);

        if (
            condition.Kind != ValueKind.Uncertain
            || condition.IsClockReading
            || Clocks.FollowsLikelyValue(frame, branch)
        )
            return condition.Bits != 0;

        return machine.Choose();
    }

    /// <summary>What a compiler may work out without the value that is still to be loaded.</summary>
    static Value? Folded(Operation operation, Value left, Value right) =>
        operation.Operator switch
        {
            Operator.Xor or Operator.Subtract or Operator.NotEqual or Operator.Less when left == right => Value.Number(
                0
            ),
            Operator.Equal or Operator.AtMost when left == right => Value.Truth(true),
            Operator.Multiply or Operator.And when left.IsZero || right.IsZero => Value.Number(0),
            Operator.Or when left == Value.Number(-1) || right == Value.Number(-1) => Value.Number(-1),
            Operator.Remainder when right == Value.Number(1) => Value.Number(0),
            Operator.Subtract
                when left.Detail is Computation { Operation.Operator: Operator.Add, Right.IsPlain: true } sum
                    && sum.Left == right => sum.Right,
            _ => null,
        };

    /// <summary>Null if the thread must wait for the load instead.</summary>
    Value? Defer(Operation operation, Value left, Value right)
    {
        bool canFail = operation.IsChecked || (operation.IsDivision && right is not { IsPlain: true, Bits: > 0 });
        if (canFail || left.Kind == ValueKind.SpinCount || right.Kind == ValueKind.SpinCount)
            return null;

        if (
            !machine.Setup.Model.TakesCodeAsWritten
            && !operation.Operands.IsFloat()
            && Folded(operation, left, right) is { } constant
        )
            return constant;

        Value deferred = Arithmetic.Compute(operation, left, right);
        if (Arithmetic.DepthOf(deferred) <= DeepestDeferred)
            return deferred;

        Hoisting.HoistPast(machine, deferred);
        return null;
    }

    Value ComputeSpecial(Frame frame, Op op, Value left, Value right)
    {
        Operation operation = op.Operation.GetValueOrDefault();
        if (left.Kind == ValueKind.SpinCount || right.Kind == ValueKind.SpinCount)
            return frame.Code.Liveness.IsUsed(frame.Next) ? machine.World.SpinCounts.Compute(op, left, right) : default;

        if (left.Kind == ValueKind.Uncertain || right.Kind == ValueKind.Uncertain)
            return Clocks.Compute(frame, operation, left, right);

        return Arithmetic.Compute(operation, left, right);
    }

    /// <summary>An addition looks like a count of spins if it gets large with steps between its rounds, or very large without.</summary>
    Value Counted(Site site, Value sum)
    {
        SpinCounts counts = machine.World.SpinCounts;
        if (sum.Bits == SpinCounts.Suspicious - 1)
            (countedQuietly ??= []).Add(site);
        else if (
            sum.Bits == SpinCounts.Certain
            || (sum.Bits == SpinCounts.Suspicious && countedQuietly?.Contains(site) != true)
        )
            counts.Suspect(site);

        return counts.Tag(site, sum);
    }
}
