using System.Reflection.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace RgCheck.Explorer.Translation;

/// <summary>Translates the instructions on fields, elements and what pointers point to.</summary>
sealed class MemoryInstructions(MethodContext context)
{
    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;

    public bool TryTranslate(Instruction instruction) =>
        TryField(instruction) || TryElement(instruction) || TryIndirect(instruction);

    /// <summary>Emits the address of a static field, after its type is initialized.</summary>
    public Operand StaticAddress(Field field, Operand target)
    {
        bool initializes = context.Method.Name == ".cctor" && context.Method.Owner == field.Owner;
        if (!initializes && !field.HasData && field.Owner.StaticConstructor is not null)
            builder.Emit(new(OpKind.InitializeType, []) { Type = field.Owner });

        return builder.Emit(new(OpKind.StaticAddress, []) { Field = field }, target);
    }

    bool TryField(Instruction instruction)
    {
        if (instruction.Code is not (>= Ldfld and <= Stsfld))
            return false;

        Field field = context.FieldIn(instruction);
        if (instruction.Code is not (Ldflda or Ldsflda))
            context.Describe(instruction.Code is Ldfld or Ldsfld ? SiteKind.Read : SiteKind.Write, field.Name);

        switch (instruction.Code)
        {
            case Ldsfld or Ldsflda when field.Owner == context.Types.String && field.Name == nameof(string.Empty):
                LoadEmptyString(wantsAddress: instruction.Code == Ldsflda);
                break;
            case Ldfld when stack.Top.Scalar == Scalar.None:
                builder.Emit(
                    new(OpKind.Slice, stack.Pop().Slots) { Offset = field.Offset, Type = field.Type },
                    stack.Push(field.Type)
                );
                break;
            case Ldfld:
                Load(stack.Pop(), field.Offset, field.Type);
                break;
            case Ldsfld:
                Load(StaticAddress(field, builder.Temporary(Scalar.Int64)), 0, field.Type);
                break;
            case Ldflda:
                builder.Emit(
                    new(OpKind.FieldAddress, [stack.Pop().Slot]) { Offset = field.Offset },
                    stack.Push(Scalar.Int64, member: field.Name)
                );
                break;
            case Ldsflda:
                StaticAddress(field, stack.Push(Scalar.Int64, member: field.Name));
                break;
            case Stfld:
                Operand value = stack.Pop();
                Store(stack.Pop(), field.Offset, field.Type, value);
                break;
            default:
                Store(StaticAddress(field, builder.Temporary(Scalar.Int64)), 0, field.Type, stack.Pop());
                break;
        }

        return true;
    }

    /// <summary>The runtime sets this field itself, with no static constructor.</summary>
    void LoadEmptyString(bool wantsAddress)
    {
        builder.Emit(new(OpKind.Literal, []) { Text = "" }, stack.Push(Scalar.Reference));
        if (!wantsAddress)
            return;

        int offset = builder.ReserveAddressed(context.Types.String);
        builder.Store(CodeBuilder.Frame, offset, context.Types.String, stack.Pop());
        builder.Emit(new(OpKind.FieldAddress, [CodeBuilder.Frame.Slot]) { Offset = offset }, stack.Push(Scalar.Int64));
    }

    bool TryElement(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case Ldlen:
                builder.Emit(new(OpKind.Length, [stack.Pop().Slot]), stack.Push(Scalar.Int64));
                return true;
            case Ldelema:
                var address = new Op(OpKind.ElementAddress, Operand.SlotsOf(stack.Pop(2)))
                {
                    Type = context.TypeIn(instruction),
                    AllowsCovariance = context.IsReadOnly,
                };
                builder.Emit(address, stack.Push(Scalar.Int64, member: CodeSite.Element));
                return true;
            case (>= Ldelem_i1 and <= Ldelem_ref) or Ldelem:
                context.Describe(SiteKind.Read, CodeSite.Element);
                ClrType loaded = AccessedType(instruction);
                Load(ElementAddress(stack.Pop(2), loaded), 0, loaded);
                return true;
            case (>= Stelem_i and <= Stelem_ref) or Stelem:
                context.Describe(SiteKind.Write, CodeSite.Element);
                StoreElement(AccessedType(instruction));
                return true;
            default:
                return false;
        }
    }

    bool TryIndirect(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case (>= Ldind_i1 and <= Ldind_ref) or Ldobj:
                context.Describe(SiteKind.Read, stack.Top.Member);
                Load(stack.Pop(), 0, AccessedType(instruction));
                return true;
            case (>= Stind_ref and <= Stind_r8) or Stind_i or Stobj:
                StoreIndirect(AccessedType(instruction), stack.Pop());
                return true;
            case Initobj:
                StoreIndirect(context.TypeIn(instruction), builder.Zero(context.TypeIn(instruction)));
                return true;
            case Cpobj:
                ClrType copied = context.TypeIn(instruction);
                StoreIndirect(copied, builder.Load(stack.Pop(), 0, copied, builder.Temporary(copied)));
                return true;
            case Cpblk or Initblk:
                context.Call(
                    context.Library.Models.Helper(instruction.Code == Cpblk ? "CopyBlock" : "InitBlock"),
                    stack.Pop(3)
                );
                return true;
            case Localloc:
                builder.Emit(
                    new(OpKind.StackAlloc, [stack.Pop().Slot]) { IsZeroed = context.ZeroesLocals },
                    stack.Push(Scalar.Int64)
                );
                return true;
            default:
                return false;
        }
    }

    void Load(Operand address, int offset, ClrType type) =>
        builder.Load(address, offset, type, stack.Push(type), context.Strength);

    void Store(Operand address, int offset, ClrType type, Operand value) =>
        builder.Store(address, offset, type, context.As(type.Scalar, value), context.Strength);

    void StoreIndirect(ClrType type, Operand value)
    {
        context.Describe(SiteKind.Write, stack.Top.Member);
        Store(stack.Pop(), 0, type, value);
    }

    void StoreElement(ClrType type)
    {
        Operand value = stack.Pop();
        Operand[] arrayAndIndex = stack.Pop(2);
        Operand address = ElementAddress(arrayAndIndex, type);
        if (type.IsReference)
            builder.Emit(new(OpKind.CheckElement, [arrayAndIndex[0].Slot, value.Slot]));

        Store(address, 0, type, value);
    }

    Operand ElementAddress(Operand[] arrayAndIndex, ClrType type) =>
        builder.Emit(
            new(OpKind.ElementAddress, Operand.SlotsOf(arrayAndIndex)) { Type = type, AllowsCovariance = true },
            builder.Temporary(Scalar.Int64)
        );

    ClrType AccessedType(Instruction instruction)
    {
        string? name = instruction.Code switch
        {
            Ldind_i1 or Ldelem_i1 => "System.SByte",
            Ldind_u1 or Ldelem_u1 or Stind_i1 or Stelem_i1 => "System.Byte",
            Ldind_i2 or Ldelem_i2 => "System.Int16",
            Ldind_u2 or Ldelem_u2 or Stind_i2 or Stelem_i2 => "System.UInt16",
            Ldind_i4 or Ldind_u4 or Ldelem_i4 or Ldelem_u4 or Stind_i4 or Stelem_i4 => "System.Int32",
            Ldind_i8 or Ldind_i or Ldelem_i8 or Ldelem_i or Stind_i8 or Stind_i or Stelem_i8 or Stelem_i =>
                "System.Int64",
            Ldind_r4 or Ldelem_r4 or Stind_r4 or Stelem_r4 => "System.Single",
            Ldind_r8 or Ldelem_r8 or Stind_r8 or Stelem_r8 => "System.Double",
            Ldind_ref or Ldelem_ref or Stind_ref or Stelem_ref => "System.Object",
            _ => null,
        };
        return name is null ? context.TypeIn(instruction) : context.Types.Core(name);
    }
}
