namespace RgCheck.Explorer.Translation;

/// <summary>Translates the methods of <c>Unsafe</c> that are single instructions.</summary>
sealed class UnsafeCalls(MethodContext context)
{
    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;

    public bool TryInline(Method called, Operand[] arguments)
    {
        switch (called.Name)
        {
            case "As" or "AsRef" or "AsPointer":
                stack.PushInPlace(arguments[0] with { Scalar = called.Result.Scalar });
                return true;
            case "SkipInit":
                return true;
            case "NullRef":
                stack.PushConstant(0, Scalar.Int64);
                return true;
            case "SizeOf":
                stack.PushConstant(called.Arguments[0].Size, Scalar.Int32);
                return true;
            case "Read" or "ReadUnaligned":
                context.Describe(SiteKind.Read, arguments[0].Member);
                builder.Load(arguments[0], 0, called.Result, stack.Push(called.Result));
                return true;
            case "Write" or "WriteUnaligned":
                context.Describe(SiteKind.Write, arguments[0].Member);
                builder.Store(arguments[0], 0, called.Arguments[0], arguments[1]);
                return true;
            case "Unbox":
                builder.Emit(
                    new(OpKind.Unbox, [arguments[0].Slot]) { Type = called.Arguments[0] },
                    stack.Push(Scalar.Int64)
                );
                return true;
            case "CopyBlock" or "CopyBlockUnaligned" or "InitBlock" or "InitBlockUnaligned":
                context.Call(
                    context.Library.Models.Helper(called.Name.Replace("Unaligned", "", StringComparison.Ordinal)),
                    arguments
                );
                return true;
            default:
                return TryArithmetic(called, arguments);
        }
    }

    bool TryArithmetic(Method called, Operand[] arguments)
    {
        Operand? result = called.Name switch
        {
            "Add" => builder.Compute(Operator.Add, arguments[0], Bytes(called, arguments[1])),
            "Subtract" => builder.Compute(Operator.Subtract, arguments[0], Bytes(called, arguments[1])),
            "AddByteOffset" => builder.Compute(Operator.Add, arguments[0], arguments[1]),
            "SubtractByteOffset" => builder.Compute(Operator.Subtract, arguments[0], arguments[1]),
            "ByteOffset" => builder.Compute(Operator.Subtract, arguments[1], arguments[0]),
            "AreSame" => builder.Compute(Operator.Equal, arguments[0], arguments[1]),
            "IsNullRef" => builder.Compute(Operator.Equal, arguments[0], builder.Constant(0)),
            "IsAddressLessThan" => builder.Compute(Operator.Less, arguments[0], arguments[1]),
            "IsAddressGreaterThan" => builder.Compute(Operator.Less, arguments[1], arguments[0]),
            _ => null,
        };
        if (result is { } computed)
            stack.PushCopy(computed with { Scalar = Operand.OnStack(called.Result.Scalar) });

        return result is not null;
    }

    Operand Bytes(Method called, Operand count) =>
        builder.Compute(Operator.Multiply, count, builder.Constant(called.Arguments[0].Size));
}
