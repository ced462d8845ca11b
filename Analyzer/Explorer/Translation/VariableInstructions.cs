using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>
/// Translates the instructions on parameters and locals. One whose address is taken lives at an offset from the frame's
/// address, and is reached by loads and stores like any other memory.
/// </summary>
sealed class VariableInstructions
{
    readonly MethodContext context;
    readonly CodeBuilder builder;
    readonly Variable[] parameters;
    readonly Variable[] locals;

    /// <summary>Lays the variables out, and emits the code that sets the frame up.</summary>
    public VariableInstructions(
        MethodContext context,
        MethodBodyBlock body,
        IReadOnlyCollection<Instruction> instructions
    )
    {
        this.context = context;
        builder = context.Builder;
        HashSet<long> Addressed(ILOpCode code) =>
            [.. instructions.Where(each => each.Code == code).Select(each => each.Operand)];

        HashSet<long> addressedParameters = Addressed(ILOpCode.Ldarga);
        HashSet<long> addressedLocals = Addressed(ILOpCode.Ldloca);
        Operand[] passed = [.. context.Method.Parameters.Select(builder.Reserve)];
        builder.Emit(new(OpKind.EnterFrame, []));
        parameters =
        [
            .. context.Method.Parameters.Select(
                (type, at) => Parameter(type, passed[at], addressedParameters.Contains(at))
            ),
        ];
        locals = [.. LocalTypes(body).Select((type, at) => Local(type, addressedLocals.Contains(at)))];
    }

    public bool TryTranslate(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case ILOpCode.Ldarg:
                Load(parameters[instruction.Operand]);
                return true;
            case ILOpCode.Ldloc:
                Load(locals[instruction.Operand]);
                return true;
            case ILOpCode.Starg:
                Store(parameters[instruction.Operand]);
                return true;
            case ILOpCode.Stloc:
                Store(locals[instruction.Operand]);
                return true;
            case ILOpCode.Ldarga:
                LoadAddress(parameters[instruction.Operand]);
                return true;
            case ILOpCode.Ldloca:
                LoadAddress(locals[instruction.Operand]);
                return true;
            case ILOpCode.Dup:
                Duplicate();
                return true;
            case ILOpCode.Pop:
                context.Stack.Pop();
                return true;
            default:
                return false;
        }
    }

    ImmutableArray<ClrType> LocalTypes(MethodBodyBlock body)
    {
        if (body.LocalSignature.IsNil)
            return [];

        StandaloneSignature signature = context.Method.Assembly.Reader.GetStandaloneSignature(body.LocalSignature);
        return signature.DecodeLocalSignature(context.Tokens.Signatures, context.Method.Context);
    }

    Variable Parameter(ClrType type, Operand passed, bool isAddressed)
    {
        if (!isAddressed)
            return new(type, passed, null);

        int offset = builder.ReserveAddressed(type);
        builder.Store(CodeBuilder.Frame, offset, type, passed);
        return new(type, default, offset);
    }

    Variable Local(ClrType type, bool isAddressed) =>
        isAddressed ? new(type, default, builder.ReserveAddressed(type)) : new(type, builder.Reserve(type), null);

    void Load(Variable variable)
    {
        if (variable.Offset is { } offset)
            builder.Load(CodeBuilder.Frame, offset, variable.Type, context.Stack.Push(variable.Type));
        else
            context.Stack.PushInPlace(variable.Slots);
    }

    void Store(Variable variable)
    {
        Operand value = context.As(variable.Type.Scalar, context.Stack.Pop());
        if (variable.Offset is { } offset)
        {
            builder.Store(CodeBuilder.Frame, offset, variable.Type, value);
            return;
        }

        context.Stack.MoveOutOf(variable.Slots);
        bool isFlag = variable.Type.TemplateName == "System.Boolean";
        if (isFlag && context.Method.Assembly.Owner != CodeOwner.Runtime)
            builder.Emit(new(OpKind.Copy, value.Slots) { IsDecision = true }, variable.Slots);
        else
            builder.Copy(value, variable.Slots);
    }

    /// <summary>Release IL keeps a <c>bool</c> variable on the stack where it can, and copies it for each test.</summary>
    void Duplicate()
    {
        Operand value = context.Stack.Top;
        if (builder.HasJustComputedFlag(value) && context.Method.Assembly.Owner != CodeOwner.Runtime)
            builder.Emit(new(OpKind.Copy, value.Slots) { IsDecision = true }, value);

        context.Stack.PushInPlace(value);
    }

    void LoadAddress(Variable variable) =>
        builder.Emit(
            new(OpKind.FieldAddress, [CodeBuilder.Frame.Slot]) { Offset = variable.Offset!.Value },
            context.Stack.Push(Scalar.Int64)
        );

    /// <param name="Offset">From the frame's address, if its address is taken. It then has no slots of its own.</param>
    sealed record Variable(ClrType Type, Operand Slots, int? Offset);
}
