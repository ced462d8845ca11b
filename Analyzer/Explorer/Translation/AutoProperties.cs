using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>
/// Translates a use of an automatic property as an access to its field. The accessor has no statement that a trace could
/// show or a fix could edit, so the access is the caller's.
/// </summary>
sealed class AutoProperties(MethodContext context)
{
    const int LongestAccessor = 8;

    public bool TryInline(Method called, Operand[] arguments)
    {
        if (context.Constraint is not null || BackingField(called) is not { } field)
            return false;

        CodeBuilder builder = context.Builder;
        bool reads = !called.Result.IsVoid;
        context.Describe(reads ? SiteKind.Read : SiteKind.Write, field.Name);
        Operand address = field.IsStatic
            ? new MemoryInstructions(context).StaticAddress(field, builder.Temporary(Scalar.Int64))
            : arguments[0];
        int offset = field.IsStatic ? 0 : field.Offset;
        if (reads)
            builder.Load(address, offset, field.Type, context.Stack.Push(field.Type));
        else
            builder.Store(address, offset, field.Type, arguments[^1]);

        return true;
    }

    static Field? BackingField(Method accessor)
    {
        bool isFixed =
            !accessor.IsVirtual || accessor.Definition.Attributes.HasFlag(System.Reflection.MethodAttributes.Final);
        bool isAccessor =
            accessor.Name.StartsWith("get_", StringComparison.Ordinal)
            || accessor.Name.StartsWith("set_", StringComparison.Ordinal);
        bool startsUseOfStruct = accessor.Owner.IsValueType && accessor.Owner.StaticConstructor is not null;
        if (
            !isAccessor
            || !isFixed
            || startsUseOfStruct
            || !accessor.HasBody
            || accessor.IsSynchronized
            || accessor.AttributeArguments("CompilerGeneratedAttribute") is null
        )
            return null;

        BlobReader il = accessor.Assembly.File.GetMethodBody(accessor.Definition.RelativeVirtualAddress).GetILReader();
        if (il.Length > LongestAccessor)
            return null;

        Instruction[] others =
        [
            .. Instruction.DecodeAll(il).Values.Where(each => each.Code is not (ILOpCode.Ldarg or ILOpCode.Ret)),
        ];
        if (others is not [{ Code: ILOpCode.Ldfld or ILOpCode.Stfld or ILOpCode.Ldsfld or ILOpCode.Stsfld } access])
            return null;

        Field field = accessor.Assembly.Tokens.Field(access.Token, accessor.Context);
        return field.Name.EndsWith("k__BackingField", StringComparison.Ordinal) ? field : null;
    }
}
