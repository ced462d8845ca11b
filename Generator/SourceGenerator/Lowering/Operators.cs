using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers C#'s operators. Floating point and strings are not computed: their results are any value.</summary>
static class Operators
{
    public static Operand Binary(this Emitter emitter, IBinaryOperation binary)
    {
        bool compares = binary.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals;
        (IOperation left, IOperation right) = (binary.LeftOperand, binary.RightOperand);
        if (
            binary is { OperatorMethod: null, Type.SpecialType: SpecialType.System_Boolean }
            && left.Type is IPointerTypeSymbol
        )
            (left, right) = (Unsafe.Typed(left), Unsafe.Typed(right));
        if (compares && binary.OperatorMethod is null && (emitter.IsNullLiteral(left) || emitter.IsNullLiteral(right)))
        {
            IOperation tested = Conversions.Unboxed(emitter.IsNullLiteral(left) ? right : left);
            Operand isNull = emitter.IsNull(binary, emitter.Value(tested), tested.Type);
            return binary.OperatorKind == BinaryOperatorKind.Equals ? isNull : emitter.Not(binary, isNull);
        }
        if (compares && binary is { IsLifted: true, OperatorMethod: null })
            return new Equality(emitter, binary).Compare(binary.OperatorKind, left, right);
        if (
            binary.IsLifted
            || binary.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr
        )
            throw NotModelledException.For(binary, "a lifted or user-defined logical operator");
        if (binary.OperatorMethod is { } method)
            return emitter.CallOperator(binary, method, left, right);

        bool concatenates = binary.Type?.SpecialType == SpecialType.System_String;
        if (concatenates && Formatting.FormatsItself(left) && Formatting.FormatsItself(right))
            return emitter.Concatenate(binary);

        Operand a = emitter.Value(left);
        Operand b = emitter.Value(right);
        if (compares && a.Type is ObjectType or ArrayType or PointerType && left.Type?.TypeKind != TypeKind.Delegate)
        {
            return
                left.Type?.SpecialType == SpecialType.System_String
                && right.Type?.SpecialType == SpecialType.System_String
                ? emitter.Compute(binary, DataType.Bool, new Arbitrary())
                : emitter.Test(
                    binary,
                    binary.OperatorKind == BinaryOperatorKind.Equals ? Operator.Equal : Operator.NotEqual,
                    a,
                    b
                );
        }
        return emitter.Apply(binary, binary.OperatorKind, a, b, emitter.TypeOf(binary), binary.IsChecked);
    }

    public static Operand CompareTuples(this Emitter emitter, ITupleBinaryOperation tuples) =>
        new Equality(emitter, tuples).Compare(tuples.OperatorKind, tuples.LeftOperand, tuples.RightOperand);

    public static Operand Apply(
        this Emitter emitter,
        IOperation source,
        BinaryOperatorKind kind,
        Operand a,
        Operand b,
        DataType type,
        bool isChecked
    )
    {
        if (a.Type is PointerType || b.Type is PointerType)
            return Unsafe.Apply(emitter, source, kind, a, b, type, isChecked);
        if (Types.IsFloatingPoint(a.Type))
            return emitter.Compute(source, type, new Arbitrary());
        if (
            a.Type is not (IntegerType or BoolType)
            || b.Type is not (IntegerType or BoolType or OpaqueType { IsWide: false })
        )
            throw NotModelledException.For(source, "an operator on values of this type");
        if (kind == BinaryOperatorKind.UnsignedRightShift && type is IntegerType integer)
        {
            var unsigned = new IntegerType(integer.Bits, false);
            Local shifted = emitter.Compute(
                source,
                unsigned,
                new Binary(Operator.ShiftRight, emitter.Compute(source, unsigned, new Conversion(a)), b)
            );
            return emitter.Compute(source, type, new Conversion(shifted));
        }
        (Operator op, bool swapped) = kind switch
        {
            BinaryOperatorKind.Add => (Operator.Add, false),
            BinaryOperatorKind.Subtract => (Operator.Subtract, false),
            BinaryOperatorKind.Multiply => (Operator.Multiply, false),
            BinaryOperatorKind.Divide => (Operator.Divide, false),
            BinaryOperatorKind.Remainder => (Operator.Remainder, false),
            BinaryOperatorKind.And => (Operator.And, false),
            BinaryOperatorKind.Or => (Operator.Or, false),
            BinaryOperatorKind.ExclusiveOr => (Operator.Xor, false),
            BinaryOperatorKind.LeftShift => (Operator.ShiftLeft, false),
            BinaryOperatorKind.RightShift => (Operator.ShiftRight, false),
            BinaryOperatorKind.Equals => (Operator.Equal, false),
            BinaryOperatorKind.NotEquals => (Operator.NotEqual, false),
            BinaryOperatorKind.LessThan => (Operator.Less, false),
            BinaryOperatorKind.LessThanOrEqual => (Operator.AtMost, false),
            BinaryOperatorKind.GreaterThan => (Operator.Less, true),
            BinaryOperatorKind.GreaterThanOrEqual => (Operator.AtMost, true),
            _ => throw NotModelledException.For(source, "this operator"),
        };
        return emitter.Compute(source, type, swapped ? new Binary(op, b, a) : new Binary(op, a, b, isChecked));
    }

    public static Operand Unary(this Emitter emitter, IUnaryOperation unary)
    {
        if (unary.IsLifted)
            throw NotModelledException.For(unary, "a lifted operator");
        if (unary.OperatorMethod is { } method)
            return emitter.CallOperator(unary, method, unary.Operand);

        Operand value = emitter.Value(unary.Operand);
        DataType type = emitter.TypeOf(unary);
        return (unary.OperatorKind, type) switch
        {
            _ when Types.IsFloatingPoint(type) => emitter.Compute(unary, type, new Arbitrary()),
            (UnaryOperatorKind.Not, BoolType) => emitter.Not(unary, value),
            (UnaryOperatorKind.Plus, IntegerType) => value,
            (UnaryOperatorKind.Minus, IntegerType) => emitter.Compute(
                unary,
                type,
                new Binary(Operator.Subtract, Emitter.Number(type, 0), value, unary.IsChecked)
            ),
            (UnaryOperatorKind.BitwiseNegation, IntegerType integer) => emitter.Compute(
                unary,
                type,
                new Binary(Operator.Subtract, Emitter.Number(type, integer.IsSigned ? -1 : integer.Range.High), value)
            ),
            _ => throw NotModelledException.For(unary, "this operator"),
        };
    }

    public static Operand Compound(this Emitter emitter, ICompoundAssignmentOperation compound)
    {
        if (compound.IsLifted || compound.InConversion.IsUserDefined || compound.OutConversion.IsUserDefined)
            throw NotModelledException.For(compound, "this compound assignment");
        Target target = emitter.TargetOf(compound.Target);
        Operand old =
            compound.Target is IFlowCaptureReferenceOperation capture
            && emitter.Captures.Before.TryGetValue(capture.Id, out Local? before)
                ? before
                : emitter.FirstOperand(compound.OperatorMethod, target);
        Operand value = emitter.OperandOf(compound.OperatorMethod, 1, compound.Value),
            result;
        if (compound.OperatorMethod is { } method)
            result = emitter.CallOperator(compound, method, [old, value]);
        else if (old.Type is IntegerType own && value.Type is IntegerType other)
        {
            bool shifts =
                compound.OperatorKind
                is BinaryOperatorKind.LeftShift
                    or BinaryOperatorKind.RightShift
                    or BinaryOperatorKind.UnsignedRightShift;
            IntegerType promoted = (shifts ? own : other) is { Bits: >= 32 } wide ? wide : DataType.Index;
            Operand exact = emitter.Apply(
                compound,
                compound.OperatorKind,
                emitter.Compute(compound, promoted, new Conversion(old)),
                value,
                promoted,
                compound.IsChecked
            );
            result = emitter.Compute(
                compound,
                own,
                new Conversion(
                    exact,
                    compound.IsChecked || (own.Bits < 32 && Conversions.InCheckedContext(emitter, compound))
                )
            );
        }
        else
            result = emitter.Apply(compound, compound.OperatorKind, old, value, old.Type, compound.IsChecked);
        emitter.Write(target, result);
        return result;
    }

    public static Operand Step(this Emitter emitter, IIncrementOrDecrementOperation step)
    {
        Target target = step.IsLifted
            ? throw NotModelledException.For(step, "a lifted operator")
            : emitter.TargetOf(step.Target);
        Operand old = step.IsPostfix ? emitter.Read(target) : emitter.FirstOperand(step.OperatorMethod, target);
        Operand result = step.OperatorMethod is { } method
            ? emitter.CallOperator(step, method, [old])
            : emitter.Apply(
                step,
                step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract,
                old,
                Emitter.Number(DataType.Index, 1),
                old.Type,
                step.IsChecked
            );
        emitter.Write(target, result);
        return step.IsPostfix ? old : result;
    }

    /// <summary>Whether it is <c>null</c>, or a nullable that is written as having no value.</summary>
    public static bool IsNullLiteral(this Emitter emitter, IOperation? operand) =>
        operand switch
        {
            { ConstantValue: { HasValue: true, Value: null } } => true,
            IDefaultValueOperation or IObjectCreationOperation { Arguments.IsEmpty: true } => Types.IsNullable(
                operand.Type
            ),
            IFlowCaptureReferenceOperation capture => emitter.IsNullLiteral(emitter.Captures.Postponed(capture)),
            IConversionOperation { OperatorMethod: null, Operand: var inner } => emitter.IsNullLiteral(inner)
                && !(
                    Types.IsNullable(inner.Type)
                    && operand.Type is { IsValueType: true }
                    && !Types.IsNullable(operand.Type)
                ),
            _ => false,
        };
}
