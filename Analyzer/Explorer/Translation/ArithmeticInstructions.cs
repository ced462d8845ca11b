using System.Reflection.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace RgCheck.Explorer.Translation;

/// <summary>Translates constants, arithmetic, comparisons and conversions.</summary>
sealed class ArithmeticInstructions(MethodContext context)
{
    const int LargestIncrement = 16;

    readonly EvaluationStack stack = context.Stack;

    public bool TryTranslate(Instruction instruction)
    {
        ILOpCode code = instruction.Code;
        if (ConstantType(code) is { } type)
            stack.PushConstant(instruction.Operand, type);
        else if (BinaryOperator(code) is { } operation)
            Binary(operation, IsUnsigned(code), isChecked: code is >= Add_ovf and <= Sub_ovf_un);
        else if (ConversionTarget(code) is var (target, isTargetUnsigned))
            Convert(code, target, isTargetUnsigned);
        else if (code is >= Ceq and <= Clt_un)
            Compare(code);
        else if (code == Neg)
            Unary(new(Operator.Negate, stack.Top.Scalar), stack.Top.Scalar);
        else if (code == Not)
            Complement();
        else
            return false;

        return true;
    }

    /// <summary>Pushes the truth of a comparison, or of the condition of a branch that makes one.</summary>
    public void Compare(ILOpCode code)
    {
        Operand right = stack.Pop();
        Operand left = stack.Pop();
        if (code is Cgt or Cgt_un or Bgt or Bgt_un or Bge or Bge_un)
            (left, right) = (right, left);

        Operator comparison = code switch
        {
            Ceq or Beq => Operator.Equal,
            Bne_un => Operator.NotEqual,
            Bge or Bge_un or Ble or Ble_un => Operator.AtMost,
            _ => Operator.Less,
        };
        Emit(new(comparison, Wider(left, right), IsUnsigned(code)), left, right);
    }

    static Scalar? ConstantType(ILOpCode code) =>
        code switch
        {
            Ldnull => Scalar.Reference,
            Ldc_i4 => Scalar.Int32,
            Ldc_i8 => Scalar.Int64,
            Ldc_r4 => Scalar.Single,
            Ldc_r8 => Scalar.Double,
            _ => null,
        };

    static Operator? BinaryOperator(ILOpCode code) =>
        code switch
        {
            Add or Add_ovf or Add_ovf_un => Operator.Add,
            Sub or Sub_ovf or Sub_ovf_un => Operator.Subtract,
            Mul or Mul_ovf or Mul_ovf_un => Operator.Multiply,
            Div or Div_un => Operator.Divide,
            Rem or Rem_un => Operator.Remainder,
            And => Operator.And,
            Or => Operator.Or,
            Xor => Operator.Xor,
            Shl => Operator.ShiftLeft,
            Shr or Shr_un => Operator.ShiftRight,
            _ => null,
        };

    static (Scalar Target, bool IsUnsigned)? ConversionTarget(ILOpCode code) =>
        code switch
        {
            Conv_i1 or Conv_ovf_i1 or Conv_ovf_i1_un => (Scalar.Int8, false),
            Conv_u1 or Conv_ovf_u1 or Conv_ovf_u1_un => (Scalar.UInt8, true),
            Conv_i2 or Conv_ovf_i2 or Conv_ovf_i2_un => (Scalar.Int16, false),
            Conv_u2 or Conv_ovf_u2 or Conv_ovf_u2_un => (Scalar.UInt16, true),
            Conv_i4 or Conv_ovf_i4 or Conv_ovf_i4_un => (Scalar.Int32, false),
            Conv_u4 or Conv_ovf_u4 or Conv_ovf_u4_un => (Scalar.Int32, true),
            Conv_i8 or Conv_ovf_i8 or Conv_ovf_i8_un or Conv_i or Conv_ovf_i or Conv_ovf_i_un => (Scalar.Int64, false),
            Conv_u8 or Conv_ovf_u8 or Conv_ovf_u8_un or Conv_u or Conv_ovf_u or Conv_ovf_u_un => (Scalar.Int64, true),
            Conv_r4 => (Scalar.Single, false),
            Conv_r8 or Conv_r_un => (Scalar.Double, false),
            _ => null,
        };

    static bool IsUnsigned(ILOpCode code) =>
        code
            is Div_un
                or Rem_un
                or Shr_un
                or Add_ovf_un
                or Sub_ovf_un
                or Mul_ovf_un
                or Cgt_un
                or Clt_un
                or Conv_r_un
                or (>= Bne_un and <= Blt_un)
                or (>= Conv_ovf_i1_un and <= Conv_ovf_u_un);

    static Scalar Wider(Operand left, Operand right)
    {
        if (left.Scalar == right.Scalar && left.Scalar != Scalar.Reference)
            return left.Scalar;

        return left.Scalar.IsFloat() ? Scalar.Double : Scalar.Int64;
    }

    void Binary(Operator operation, bool isUnsigned, bool isChecked)
    {
        Operand right = stack.Pop();
        Operand left = stack.Pop();
        Scalar type = operation is Operator.ShiftLeft or Operator.ShiftRight ? left.Scalar : Wider(left, right);
        Emit(new(operation, type, isUnsigned, isChecked), left, right);
    }

    void Emit(Operation operation, Operand left, Operand right)
    {
        int[] inputs = [context.As(operation.Operands, left).Slot, context.As(operation.Operands, right).Slot];
        bool isIncrement =
            operation is { Operator: Operator.Add, IsChecked: false }
            && !operation.Operands.IsFloat()
            && right.Constant is > 0 and <= LargestIncrement;
        Scalar result = operation.IsComparison ? Scalar.Int32 : operation.Operands;
        context.Builder.Emit(
            new(OpKind.Compute, inputs) { Operation = operation, IsIncrement = isIncrement },
            stack.Push(result)
        );
    }

    void Complement()
    {
        stack.PushConstant(-1, stack.Top.Scalar);
        Binary(Operator.Xor, isUnsigned: false, isChecked: false);
    }

    void Convert(ILOpCode code, Scalar target, bool isTargetUnsigned)
    {
        bool isChecked =
            code
            is (>= Conv_ovf_i1_un and <= Conv_ovf_u_un)
                or (>= Conv_ovf_i1 and <= Conv_ovf_u8)
                or Conv_ovf_i
                or Conv_ovf_u;
        Scalar source = stack.Top.Scalar == Scalar.Reference ? Scalar.Int64 : stack.Top.Scalar;
        var conversion = new Operation(Operator.Convert, source, IsUnsigned(code), isChecked)
        {
            Target = target,
            IsTargetUnsigned = isTargetUnsigned,
        };
        bool keepsBits =
            !isChecked && (source == target || (source == Scalar.Int32 && target == Scalar.Int64 && !isTargetUnsigned));
        if (keepsBits)
            stack.PushInPlace(stack.Pop() with { Scalar = target });
        else
            Unary(conversion, target);
    }

    void Unary(Operation operation, Scalar result)
    {
        int input = stack.Pop().Slot;
        context.Builder.Emit(new(OpKind.Compute, [input, input]) { Operation = operation }, stack.Push(result));
    }
}
