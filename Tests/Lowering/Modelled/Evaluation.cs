using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>Gives the operands, places and expressions of the program model their values.</summary>
sealed class Evaluation(Follower follower, ModelMemory memory)
{
    public Computations Computations { get; } = new(follower);

    /// <summary>The running calls, each with its locals. A local function also uses those of its parent.</summary>
    public List<(Procedure Procedure, Storage Locals)> Calls { get; } = [];

    public Value ValueOf(Operand operand) =>
        operand switch
        {
            Constant constant => new Number((Int128)constant.Value),
            Local local => memory.Read(VariableOf(local), local.Type, Strength.Plain),
            _ => Value.Default(operand.Type),
        };

    public void Set(Local? local, Value value)
    {
        if (local is not null)
            memory.Write(VariableOf(local), local.Type, value, Strength.Plain);
    }

    /// <summary>The variable that a place names. Naming it checks null and bounds.</summary>
    public Variable Resolve(Place place)
    {
        switch (place)
        {
            case LocalPlace local:
                return VariableOf(local.Local);
            case StaticPlace { Field: var field }:
                return new(memory.Statics, field, field.Type, []);
            case ObjectPlace member:
                return new(Present<Instance>(member.Instance).Storage, member.Field, member.Type, []);
            case MemberPlace member:
                Variable outer = Resolve(member.Struct);
                return outer with { Path = outer.Path.Add(member.Field) };
            case ElementPlace element:
                Storage array = Present<Instance>(element.Array).Storage;
                Int128 index = Known(element.Index);
                if (index < 0 || index >= array.Length)
                    throw follower.End(Ending.Faults);
                return new(array, (long)index, element.Type, []);
            case PointerPlace pointer:
                return Present<Variable>(pointer.Address);
            default:
                return Present<Variable>(((IndirectPlace)place).Reference);
        }
    }

    public Value Evaluate(Expression expression, DataType type) =>
        expression switch
        {
            Copy copy => ValueOf(copy.Value),
            Binary binary => Computations.Apply(
                binary.Operator,
                ValueOf(binary.Left),
                ValueOf(binary.Right),
                type,
                binary.IsChecked
            ),
            Conversion conversion => Computations.Convert(
                ValueOf(conversion.Value),
                (IntegerType)type,
                conversion.IsChecked
            ),
            Choice choice => Choose(choice, type),
            MakeStruct make => new Composite([.. make.Fields.Select(ValueOf)]),
            Member member => ValueOf(member.Struct).Part(member.Field),
            AddressOf address => Resolve(address.Place),
            NewArray array => new Instance(new() { Length = LengthOf(array.Length), IsDistinct = array.IsDistinct }),
            NewObject created => created.IsDistinct ? new Instance(new()) : new Open(IsNotNull: true),
            NewStackArray array => NewBlock(LengthOf(array.Length), type, isZeroed: false),
            NewBlock block => NewBlock((long)Known(block.Bytes) / (type.PointsInto!.Size ?? 1), type, block.IsZeroed),
            PointerTo pointer => PointTo(pointer, type),
            Offset offset => Move(offset),
            AddressCast cast => ValueOf(cast.Value),
            Length length => new Number(Present<Instance>(length.Array).Storage.Length),
            IsNull test => Computations.IsNull(ValueOf(test.Value)),
            LockCapacity capacity => follower.Import(CallOn(capacity.Gate, "get_Threads", "get_Count"), type),
            _ => Value.Any(type),
        };

    /// <summary>A call on a lock, which must not be null. Gives the result.</summary>
    public Datum CallOn(Operand gate, params string[] names)
    {
        Value value = ValueOf(gate);
        return value == Value.Zero ? throw follower.End(Ending.Faults) : follower.Call(value, names);
    }

    /// <summary>The target of a reference or a pointer that is followed.</summary>
    public T Present<T>(Operand reference)
        where T : Value
    {
        Value value = Follower.Used(ValueOf(reference));
        if (value == Value.Zero)
            throw follower.End(Ending.Faults);
        return value as T ?? throw follower.Stops(Verdict.AgreesInPart, "the model goes through an open reference");
    }

    static Variable NewBlock(long length, DataType pointer, bool isZeroed) =>
        new(new() { Length = length, StartsAsDefault = isZeroed }, 0L, pointer.PointsInto!.Cell, []);

    Variable VariableOf(Local local) =>
        new(Calls.FindLast(call => call.Procedure == local.Owner).Locals, local, local.Type, []);

    Int128 Known(Operand number) =>
        Follower.Used(ValueOf(number)) is Number known
            ? known.Value
            : throw follower.Stops(Verdict.AgreesInPart, "the model has an open index or length");

    long LengthOf(Operand length)
    {
        Int128 value = Known(length);
        return value < 0 || value > int.MaxValue ? throw follower.End(Ending.Faults) : (long)value;
    }

    Value Choose(Choice choice, DataType type)
    {
        Value condition = ValueOf(choice.Condition);
        if (condition is Number number)
            return ValueOf(number.Value != 0 ? choice.Then : choice.Otherwise);
        return Value.Build(type, (_, _) => condition as Unread ?? (Value)new Open());
    }

    Value PointTo(PointerTo pointer, DataType type)
    {
        Value target = Follower.Used(ValueOf(pointer.Variable));
        if (target is not Instance { Storage: var array })
            return target;
        return array.Length == 0 ? Value.Zero : new Variable(array, 0L, type.PointsInto!.Cell, []);
    }

    Value Move(Offset offset)
    {
        Value start = ValueOf(offset.Start);
        Value count = ValueOf(offset.Count);
        if (count == Value.Zero)
            return start;
        if (start is Variable { Key: long index, Path.IsEmpty: true } element && count is Number known)
            return element with { Key = index + (long)known.Value };
        return start as Unread ?? count as Unread ?? (Value)new Open();
    }
}
