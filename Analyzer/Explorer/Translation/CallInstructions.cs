using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>Translates calls, <c>new</c> and function pointers.</summary>
sealed class CallInstructions(MethodContext context)
{
    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;
    readonly InlinedCalls inlined = new(context);

    public bool TryTranslate(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case ILOpCode.Call
            or ILOpCode.Callvirt
            or ILOpCode.Newobj
                when context.Tokens.ArrayMethod(instruction.Token, context.Method.Context) is var (array, name):
                new MultiArrayCalls(context).Translate(array, name);
                return true;
            case ILOpCode.Call or ILOpCode.Callvirt:
                Call(context.MethodIn(instruction), isVirtual: instruction.Code == ILOpCode.Callvirt);
                return true;
            case ILOpCode.Newobj:
                context.Describe(SiteKind.Call, ".ctor");
                New(context.MethodIn(instruction));
                return true;
            case ILOpCode.Calli:
                CallPointer(instruction);
                return true;
            case ILOpCode.Ldftn:
                stack.PushCopy(builder.Handle(Constrained(context.MethodIn(instruction))));
                return true;
            case ILOpCode.Ldvirtftn:
                builder.Emit(
                    new(OpKind.VirtualPointer, [stack.Pop().Slot]) { Method = context.MethodIn(instruction) },
                    stack.Push(Scalar.Int64)
                );
                return true;
            default:
                return false;
        }
    }

    Method Constrained(Method called) =>
        context.Constraint is { } type ? context.Types.Dispatch.Resolve(type, called) : called;

    Operand[] PopArguments(IReadOnlyList<ClrType> parameters) =>
        [.. stack.Pop(parameters.Count).Select((argument, at) => context.As(parameters[at].Scalar, argument))];

    void Call(Method called, bool isVirtual)
    {
        Operand[] arguments = PopArguments(called.Parameters);
        if (inlined.TryInline(called, arguments))
            return;

        context.Describe(SiteKind.Call, called.Name);
        if (context.Constraint is { } type)
        {
            Method target = Constrained(called);
            if (called.IsStatic || (type.IsValueType && target.Owner == type))
            {
                context.Call(target, arguments);
                return;
            }

            // The receiver is a reference, or a struct that inherits the method.
            Operand receiver = builder.Load(arguments[0], 0, type, builder.Temporary(type));
            arguments[0] = new ObjectInstructions(context).Box(type, receiver);
        }

        if (isVirtual)
            builder.Emit(
                new(OpKind.CallVirtual, Operand.SlotsOf(arguments)) { Method = called },
                stack.Push(called.Result)
            );
        else
            context.Call(called, arguments);
    }

    void CallPointer(Instruction instruction)
    {
        context.Describe(SiteKind.Call, "");
        StandaloneSignature declared = context.Method.Assembly.Reader.GetStandaloneSignature(
            (StandaloneSignatureHandle)instruction.Token
        );
        MethodSignature<ClrType> signature = declared.DecodeMethodSignature(
            context.Tokens.Signatures,
            context.Method.Context
        );
        int count = signature.ParameterTypes.Length + (signature.Header.IsInstance ? 1 : 0);
        builder.Emit(new(OpKind.CallPointer, Operand.SlotsOf(stack.Pop(count + 1))), stack.Push(signature.ReturnType));
    }

    void New(Method constructor)
    {
        ClrType type = constructor.Owner;
        Operand[] arguments = PopArguments(constructor.Parameters.RemoveAt(0));
        if (type == context.Types.String)
            context.Call(StringFactory(constructor), arguments);
        else if (type.IsValueType)
            NewStruct(constructor, arguments);
        else
            NewObject(constructor, arguments);
    }

    /// <summary>The runtime has a static method for each constructor of <c>string</c>.</summary>
    static Method StringFactory(Method constructor) =>
        constructor
            .Owner.MethodsNamed("Ctor")
            .FirstOrDefault(each => each.Parameters.SequenceEqual(constructor.Parameters.Skip(1)))
        ?? throw new UnsupportedException(
            $"RgCheck cannot make a string in this way; {UnsupportedException.UseStandIn}"
        );

    void NewStruct(Method constructor, Operand[] arguments)
    {
        ClrType type = constructor.Owner;
        int offset = builder.ReserveAddressed(type);
        Operand address = builder.Emit(
            new(OpKind.FieldAddress, [CodeBuilder.Frame.Slot]) { Offset = offset },
            builder.Temporary(Scalar.Int64)
        );
        builder.Call(constructor, [address, .. arguments]);
        builder.Load(CodeBuilder.Frame, offset, type, stack.Push(type));

        // A variable whose address is taken is always part of the state, so it is left as it was found.
        builder.Store(CodeBuilder.Frame, offset, type, builder.Zero(type));
    }

    void NewObject(Method constructor, Operand[] arguments)
    {
        Operand instance = builder.Emit(
            new(OpKind.NewObject, []) { Type = constructor.Owner },
            builder.Temporary(Scalar.Reference)
        );
        if (constructor.Owner.IsDelegate)
            Delegates.EmitConstructor(builder, constructor.Owner, instance, arguments);
        else
            builder.Call(constructor, [instance, .. arguments]);

        stack.PushCopy(instance);
    }
}
