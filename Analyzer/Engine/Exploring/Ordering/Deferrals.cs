using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// A plain load need not take effect until its value decides something. So a later store can overtake it, unless the
/// store's value, address or execution depends on it.
/// </summary>
static class Deferrals
{
    const int Deepest = 8;

    /// <summary>Null if the thread must wait instead.</summary>
    public static Value? Compute(MemoryRules model, Expression expression, DataType type, Value left, Value right)
    {
        if (left.Kind != ValueKind.Deferred && right.Kind != ValueKind.Deferred)
            return expression is Choice ? Numbers.Compute(expression, type, left, right)
                : left.IsDeferred || right.IsDeferred ? null
                : Numbers.Compute(expression, type, left, right);
        if (
            !model.TakesCodeAsWritten
            && expression is Binary { Left.Type: not OpaqueType } binary
            && Folded(binary.Operator, type, left, right) is { } constant
        )
            return constant;
        int depth = 1 + Math.Max((left.Extra as Computation)?.Depth ?? 0, (right.Extra as Computation)?.Depth ?? 0);
        long kind = expression is Binary { Operator: var op } ? (long)op + 1 : -(type as IntegerType)?.Bits ?? 0;
        return depth > Deepest || (expression is Choice && type is StructType)
            ? null
            : new(ValueKind.Deferred, kind, new Computation(expression, type, left, right, depth));
    }

    public static void Resolve(ThreadState thread, object result, Value known)
    {
        Value Put(Value value) =>
            value.Kind == ValueKind.Struct ? Value.Of(Array.ConvertAll(value.Cells, Put))
            : value.Kind != ValueKind.Deferred ? value
            : value.Extra is not Computation waiting ? (value.Extra == result ? known : value)
            : (Put(waiting.Left), Put(waiting.Right)) is var (left, right) && (left.IsDeferred || right.IsDeferred)
                ? value with
                {
                    Extra = waiting with { Left = left, Right = right },
                }
            : Numbers.Compute(waiting.Expression, waiting.Type, Put(waiting.Left), Put(waiting.Right));
        Change(thread, Put);
    }

    /// <summary>Applies a change to every deferred or tainted value that the thread holds.</summary>
    public static void Change(ThreadState thread, Func<Value, Value> change)
    {
        Value Each(Value value) =>
            value.Kind == ValueKind.Struct ? Value.Of(Array.ConvertAll(value.Cells, Each))
            : value.Kind == ValueKind.Deferred || value.Taint != Taint.None ? change(value)
            : value;
        foreach (Value[] slots in thread.Frames.Select(frame => frame.Slots))
        {
            for (int i = 0; i < slots.Length; i++)
                slots[i] = Each(slots[i]);
        }
        if (!thread.Checks.IsEmpty)
            thread.Checks = [.. thread.Checks.Select(check => (Each(check.Condition), check.Origin))];
        for (int i = 0; i < thread.Pending.Count; i++)
        {
            if (thread.Pending[i] is var entry && (entry.Value.IsDeferred || entry.Comparand is { IsDeferred: true }))
                thread.Pending[i] = entry with
                {
                    Value = Each(entry.Value),
                    Comparand = entry.Comparand is { } expected ? Each(expected) : null,
                };
        }
    }

    // What a compiler may work out without the value.
    static Value? Folded(Operator op, DataType type, Value left, Value right) =>
        op switch
        {
            Operator.Xor or Operator.Subtract or Operator.NotEqual or Operator.Less when left == right => Value.Number(
                0
            ),
            Operator.Equal or Operator.AtMost when left == right => Value.Truth(true),
            Operator.Multiply or Operator.And when left.IsNull || right.IsNull => Value.Number(0),
            Operator.Or
                when (type is BoolType ? Value.Truth(true) : Value.Number(Numbers.Fit(-1, type))) is var ones
                    && (left == ones || right == ones) => ones,
            Operator.Remainder when right == Value.Number(1) => Value.Number(0),
            Operator.Subtract
                when left.Extra
                    is Computation { Expression: Binary { Operator: Operator.Add }, Right.Kind: ValueKind.Number } sum
                    && sum.Left == right => sum.Right,
            _ => null,
        };
}
