namespace RgCheck.Explorer.Translation;

/// <summary>
/// Translates the calls that the JIT treats as instructions. They have no usable body, and an access through one should
/// count as the caller's.
/// </summary>
sealed class InlinedCalls(MethodContext context)
{
    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;

    /// <param name="arguments">Off the stack already.</param>
    public bool TryInline(Method called, Operand[] arguments)
    {
        string owner = called.Owner.TemplateName;
        if (owner == AssertionHooks.Type)
            return Native(called, arguments, "Assertion" + called.Name);

        if (called.Assembly.Owner != CodeOwner.Runtime)
            return new AutoProperties(context).TryInline(called, arguments);

        if (called.Assembly.Name == AssemblyFinder.ModelsName && !called.HasBody)
            return TryModelExtern(called, arguments);

        return owner switch
        {
            "System.Threading.Volatile" or "System.Threading.Interlocked" or "RgCheck.Atomic" => new AtomicCalls(
                context
            ).TryInline(called, arguments),
            "System.Runtime.CompilerServices.Unsafe" => new UnsafeCalls(context).TryInline(called, arguments),
            "System.Math" or "System.MathF" when !called.HasBody => Native(called, arguments, "Math"),
            _ => TryOther(called, arguments),
        };
    }

    bool TryOther(Method called, Operand[] arguments)
    {
        switch (called.Owner.TemplateName, called.Name)
        {
            case ("System.Object", ".ctor"):
            case ("System.GC", "SuppressFinalize" or "ReRegisterForFinalize"):
                return true;
            case ("System.Threading.Thread", "SpinWait") or ("System.GC", "KeepAlive"):
                builder.Emit(new(OpKind.Use, Operand.SlotsOf(arguments)));
                return true;
            case ("System.Type", "GetTypeFromHandle"):
                stack.PushInPlace(arguments[0] with { Scalar = Scalar.Reference });
                return true;
            case ("System.Runtime.CompilerServices.RuntimeHelpers", "IsReferenceOrContainsReferences"):
                return Truth(called.Arguments[0].HoldsReferences);
            case ("System.Runtime.CompilerServices.RuntimeHelpers", "IsBitwiseEquatable"):
                return Truth(false);
            case ("System.Runtime.InteropServices.MemoryMarshal", "GetArrayDataReference"):
                builder.Emit(
                    new(OpKind.FieldAddress, [arguments[0].Slot]) { Offset = Layout.FirstElementOffset },
                    stack.Push(Scalar.Int64)
                );
                return true;
            case (_, "get_IsSupported" or "get_IsHardwareAccelerated") when IsInstructionSet(called.Owner):
                return AsksForProcessor(called) ? Native(called, arguments, "IsProcessor") : Truth(false);
            case (_, "Pause" or "Yield") when IsInstructionSet(called.Owner):
                return true;
            case var _ when called == context.Method && IsIntrinsic(called):
                throw new UnsupportedException(
                    $"'{FailurePart.Code}' needs '{called}', which only the JIT can run; {UnsupportedException.UseStandIn}"
                );
            default:
                return false;
        }
    }

    /// <summary>Such a method's body may only call itself.</summary>
    static bool IsIntrinsic(Method method) =>
        method.AttributeArguments("IntrinsicAttribute") is not null || IsInstructionSet(method.Owner);

    static bool IsInstructionSet(ClrType type) =>
        type.Arguments.IsEmpty
        && (
            type.TemplateName.StartsWith("System.Runtime.Intrinsics.", StringComparison.Ordinal)
            || type.TemplateName == "System.Numerics.Vector"
        );

    /// <summary>Code may ask which processor it runs on. The runtime's own asks only to use its instructions, so it is told of none.</summary>
    bool AsksForProcessor(Method called) =>
        builder.Source.Owner != CodeOwner.Runtime
        && (called.Owner.Template!.Outer ?? called.Owner.Template).Name is "X86Base" or "ArmBase";

    bool TryModelExtern(Method called, Operand[] arguments)
    {
        if (called.AttributeArguments("NativeAttribute") is not null)
            return Native(called, arguments, called.Name);

        if (context.Library.Models.FieldOf(called) is not { } field)
            return false;

        Operand address = stack.Push(Scalar.Int64, member: field.Name);
        if (field.IsStatic)
            new MemoryInstructions(context).StaticAddress(field, address);
        else
            builder.Emit(new(OpKind.FieldAddress, [arguments[0].Slot]) { Offset = field.Offset }, address);

        return true;
    }

    bool Native(Method called, Operand[] arguments, string name)
    {
        context.Describe(SiteKind.Call, called.Name);
        builder.Emit(
            new(OpKind.Native, Operand.SlotsOf(arguments)) { Text = name, Method = called },
            stack.Push(called.Result)
        );
        return true;
    }

    bool Truth(bool value)
    {
        stack.PushConstant(value ? 1 : 0, Scalar.Int32);
        return true;
    }
}
