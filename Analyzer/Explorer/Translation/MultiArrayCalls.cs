namespace RgCheck.Explorer.Translation;

/// <summary>
/// Translates the methods of an array with several dimensions. It keeps their lengths after its elements, so that
/// everything else can treat it as a flat array.
/// </summary>
sealed class MultiArrayCalls(MethodContext context)
{
    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;

    public void Translate(ClrType array, string name)
    {
        ClrType element = array.Element!;
        switch (name)
        {
            case ".ctor":
                builder.Emit(
                    new(OpKind.Native, Operand.SlotsOf(stack.Pop(array.Rank))) { Text = "NewMultiArray", Type = array },
                    stack.Push(Scalar.Reference)
                );
                break;
            case "Get":
                context.Describe(SiteKind.Read, CodeSite.Element);
                builder.Load(Address(array, stack.Pop(array.Rank + 1)), 0, element, stack.Push(element));
                break;
            case "Set":
                context.Describe(SiteKind.Write, CodeSite.Element);
                Operand value = context.As(element.Scalar, stack.Pop());
                Operand[] place = stack.Pop(array.Rank + 1);
                Operand address = Address(array, place);
                if (element.IsReference)
                    builder.Emit(new(OpKind.CheckElement, [place[0].Slot, value.Slot]));

                builder.Store(address, 0, element, value);
                break;
            default:
                stack.PushCopy(Address(array, stack.Pop(array.Rank + 1)) with { Member = CodeSite.Element });
                break;
        }
    }

    Operand Address(ClrType array, Operand[] arrayAndIndices) =>
        builder.Emit(
            new(OpKind.Native, Operand.SlotsOf(arrayAndIndices)) { Text = "MultiArrayElement", Type = array },
            builder.Temporary(Scalar.Int64)
        );
}
