using System.Numerics;
using RgCheck.Logic.Program;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>The operators and conversions of the program model, also on values that are open or unread.</summary>
sealed class Computations(Follower follower)
{
    public bool IsTrue(Value condition) =>
        Follower.Used(condition) is Number number ? number.Value != 0 : follower.Choose();

    public static Value IsNull(Value value) =>
        value switch
        {
            Open { IsNotNull: false } or Unread => value,
            _ => Value.Truth(value == Value.Zero),
        };

    public Value Convert(Value value, IntegerType type, bool isChecked)
    {
        if (value is Number number)
            return Fit(number.Value, type, isChecked);
        if (isChecked)
            MayFault(value);

        // An address stays one while it has all its bits.
        return value is Variable && type.Bits == 64 ? value : value as Unread ?? (Value)new Open();
    }

    public Value Apply(Operator operation, Value left, Value right, DataType type, bool isChecked)
    {
        if (operation is Operator.Equal or Operator.NotEqual)
        {
            Value same = AreEqual(left, right);
            return same is Number number ? Value.Truth(number.Value != 0 == (operation == Operator.Equal)) : same;
        }

        bool overflows = isChecked && operation is Operator.Add or Operator.Subtract or Operator.Multiply;
        if (left is Number a && right is Number b)
            return Compute(operation, a.Value, b.Value, type, overflows);

        // An open operand may be the one that makes the unread one needless.
        bool isLogical = type is BoolType && operation is Operator.And or Operator.Or;
        if (isLogical && left is Unread && right is Open)
            right = Value.Truth(follower.Choose());
        if (isLogical && left is Open && right is Unread)
            left = Value.Truth(follower.Choose());
        if (Absorbs(operation, left, type))
            return left;
        if (Absorbs(operation, right, type))
            return right;

        bool divides = operation is Operator.Divide or Operator.Remainder;
        if (divides && right == Value.Zero)
            throw follower.End(Ending.Faults);
        if (overflows || (divides && !IsPositive(right)))
            MayFault(left is Unread ? left : right);
        return left as Unread ?? right as Unread ?? (Value)new Open();
    }

    static Value AreEqual(Value left, Value right)
    {
        if (left is Unread || right is Unread)
            return left is Unread ? left : right;
        if (left == Value.Zero || right == Value.Zero)
            return IsNull(left == Value.Zero ? right : left);

        return (left, right) switch
        {
            (Open, _) or (_, Open) => new Open(),
            (Instance a, Instance b) when a != b && MayBeOne(a.Storage, b.Storage) => new Open(),
            (Variable a, Variable b) when !a.Path.SequenceEqual(b.Path) => new Open(),
            (Variable a, Variable b) => Value.Truth(a.Storage == b.Storage && a.Key.Equals(b.Key)),
            _ => Value.Truth(left == right),
        };
    }

    static bool IsPositive(Value value) => value is Number number && number.Value > 0;

    static bool MayBeOne(Storage a, Storage b) => a.Length == b.Length && !(a.IsDistinct && b.IsDistinct);

    /// <summary>Whether the operand is the result, whatever the other is. A compiler may then leave that one out.</summary>
    static bool Absorbs(Operator operation, Value operand, DataType type) =>
        operation switch
        {
            Operator.And or Operator.Multiply => operand == Value.Zero,
            Operator.Or => operand == (type is IntegerType integer ? Integers.Wrap(-1, integer) : Value.Truth(true)),
            _ => false,
        };

    Number Compute(Operator operation, Int128 left, Int128 right, DataType type, bool isChecked)
    {
        if (type is IntegerType integer)
        {
            BigInteger exact = Integers.Exact(operation, left, right, integer) ?? throw follower.End(Ending.Faults);
            return Fit(exact, integer, isChecked);
        }
        return operation switch
        {
            Operator.Less => Value.Truth(left < right),
            Operator.AtMost => Value.Truth(left <= right),
            Operator.And => new(left & right),
            Operator.Or => new(left | right),
            _ => new(left ^ right),
        };
    }

    Number Fit(BigInteger exact, IntegerType type, bool isChecked) =>
        isChecked && !Integers.Fits(exact, type) ? throw follower.End(Ending.Faults) : Integers.Wrap(exact, type);

    void MayFault(Value operand)
    {
        Follower.Used(operand);
        if (follower.Choose())
            throw follower.End(Ending.Faults);
    }
}
