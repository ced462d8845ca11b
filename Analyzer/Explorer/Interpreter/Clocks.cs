using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// A clock gives an uncertain value, and a test of it goes both ways. That would make nonsense of the runtime's calendar
/// arithmetic and its checks of arguments. So those follow the clock's likely value, and their results stay uncertain.
/// </summary>
static class Clocks
{
    const int Infinite = -1;
    const int LongestThrow = 24;

    public static bool FollowsLikelyValue(Frame frame, Op branch)
    {
        if (frame.Code.Owner != CodeOwner.Runtime)
            return false;

        if (WaitsWithTimeouts(frame.Code) || IsOfCollection(frame.Code))
            return OnlyThrows(frame.Code, branch.Then!) || OnlyThrows(frame.Code, branch.Otherwise!);

        // A model's result says what it did, such as taking a lock, whatever timeout it was given.
        frame.HasGuessed |= frame.Code.Method?.Assembly.Name != AssemblyFinder.ModelsName;
        return true;
    }

    /// <summary>At least one of the operands is uncertain.</summary>
    public static Value Compute(Frame frame, Operation operation, Value left, Value right)
    {
        if (operation.IsDivision && !operation.Operands.IsFloat() && !right.IsClockReading)
            right = Certain(frame, right);

        Value result = Arithmetic.Compute(operation, left, right);
        bool isInfinite = left == Value.Number(Infinite) || right == Value.Number(Infinite);
        bool isNeverEqual = isInfinite || Arithmetic.ComparesClockWithZero(left, right);
        if (operation.Operator is Operator.Equal or Operator.NotEqual && isNeverEqual)
            return Value.Number(result.Bits);

        bool movesPointer =
            left.Kind is ValueKind.Address or ValueKind.StackAddress
            || right.Kind is ValueKind.Address or ValueKind.StackAddress;
        return movesPointer ? Arithmetic.Compute(operation, Certain(frame, left), Certain(frame, right)) : result;
    }

    /// <summary>The value, for a use as an index or a size.</summary>
    public static Value Certain(Frame frame, Value value)
    {
        if (value.Kind != ValueKind.Uncertain)
            return value;

        if (frame.Code.Owner != CodeOwner.Runtime || IsOfCollection(frame.Code))
            throw new UnsupportedException(
                $"'{FailurePart.Code}' needs the exact value of a clock, of a random number or of memory that was never written; pass a fixed value in"
            );

        frame.HasGuessed = true;
        return Value.Number(value.Bits);
    }

    static bool WaitsWithTimeouts(Code code) =>
        code.Method?.Owner.Template?.Namespace is { } space
        && space.StartsWith("System.Threading", StringComparison.Ordinal);

    /// <summary>A guess there would choose an element or an order, and no uncertain result would show that.</summary>
    static bool IsOfCollection(Code code)
    {
        ClrType? type = code.Method?.Owner;
        string name = type?.TemplateName ?? "";
        return name.StartsWith("System.Collections.", StringComparison.Ordinal)
            || name.StartsWith("System.Linq.", StringComparison.Ordinal)
            || name is "System.Span`1" or "System.ReadOnlySpan`1" or "System.Array";
    }

    static bool OnlyThrows(Code code, Label side)
    {
        int at = side.Position;
        for (int count = 0; count < LongestThrow; count++)
        {
            Op op = code.Ops[at];
            if (op.Kind == OpKind.Throw || op.Method?.Owner.Template?.Name == "ThrowHelper")
                return true;

            if (op.Kind is OpKind.Branch or OpKind.Return or OpKind.Refuse or OpKind.EndFinally or OpKind.EndFilter)
                return false;

            at = op.Kind == OpKind.Jump ? op.Then!.Position : at + 1;
        }

        return false;
    }
}
