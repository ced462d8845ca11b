using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>Translates boxing, casts, new arrays, strings and tokens.</summary>
sealed class ObjectInstructions(MethodContext context)
{
    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;

    public bool TryTranslate(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case ILOpCode.Ldstr:
                builder.Emit(
                    new(OpKind.Literal, []) { Text = context.Method.Assembly.UserString((int)instruction.Operand) },
                    stack.Push(Scalar.Reference)
                );
                return true;
            case ILOpCode.Newarr:
                builder.Emit(
                    new(OpKind.NewArray, [stack.Pop().Slot]) { Type = context.TypeIn(instruction).Vector },
                    stack.Push(Scalar.Reference)
                );
                return true;
            case ILOpCode.Isinst:
                Check(OpKind.TestType, context.TypeIn(instruction));
                return true;
            case ILOpCode.Castclass:
                Check(OpKind.Cast, context.TypeIn(instruction));
                return true;
            case ILOpCode.Unbox:
                Check(OpKind.Unbox, context.TypeIn(instruction));
                return true;
            case ILOpCode.Unbox_any:
                Unbox(context.TypeIn(instruction));
                return true;
            case ILOpCode.Box:
                stack.PushCopy(Box(context.TypeIn(instruction), stack.Pop()));
                return true;
            case ILOpCode.Sizeof:
                stack.PushConstant(context.TypeIn(instruction).Size, Scalar.Int32);
                return true;
            case ILOpCode.Ldtoken:
                LoadToken(instruction);
                return true;
            default:
                return false;
        }
    }

    public Operand Box(ClrType type, Operand value)
    {
        if (!type.IsValueType)
            return value;

        if (type.NullableOf is { } inner)
            return builder.Call(context.Library.Models.Helper("BoxNullable").With([inner]), value);

        Operand box = builder.Emit(new(OpKind.NewObject, []) { Type = type }, builder.Temporary(Scalar.Reference));
        builder.Store(box, Layout.HeaderSize, type, context.As(type.Scalar, value));
        return box;
    }

    void Check(OpKind kind, ClrType type) =>
        builder.Emit(
            new(kind, [stack.Pop().Slot]) { Type = type },
            stack.Push(kind == OpKind.Unbox ? Scalar.Int64 : Scalar.Reference)
        );

    void Unbox(ClrType type)
    {
        if (type.NullableOf is { } inner)
        {
            context.Call(context.Library.Models.Helper("UnboxNullable").With([inner]), stack.Pop());
            return;
        }

        Check(type.IsValueType ? OpKind.Unbox : OpKind.Cast, type);
        if (type.IsValueType)
            builder.Load(stack.Pop(), 0, type, stack.Push(type));
    }

    /// <summary>Each kind of handle is a struct of one word. That of a type holds its <c>Type</c> object.</summary>
    void LoadToken(Instruction instruction)
    {
        Operand handle = stack.Push(Scalar.None);
        if (
            instruction.Token.Kind
            is HandleKind.TypeDefinition
                or HandleKind.TypeReference
                or HandleKind.TypeSpecification
        )
        {
            builder.Emit(new(OpKind.TypeObject, []) { Type = context.TypeIn(instruction) }, handle);
            return;
        }

        Identity member = context.Tokens.IsField(instruction.Token)
            ? context.FieldIn(instruction)
            : context.MethodIn(instruction);
        builder.Copy(builder.Handle(member), handle);
    }
}
