using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Gives operands, places and expressions their values.</summary>
static class Evaluation
{
    public static Value Get(this Machine machine, Operand operand) =>
        operand switch
        {
            Local local when machine.Frame is var frame => frame.Code.Boxed.Count > 0
            && frame.Code.Boxed.Contains(local)
                ? machine.PeekAll(frame.Slots[frame.Code.SlotOf(local)].Bits, local.Type)
                : frame.Slots[frame.Code.SlotOf(local)],
            Constant constant => Value.Number(
                constant.Value.Sign < 0 ? (long)constant.Value : (long)(ulong)constant.Value
            ),
            _ => machine.Default(operand.Type),
        };

    public static Value Default(this Machine machine, DataType type) =>
        type is StructType ? Value.Of(new Value[machine.Objects.Width(type)]) : default;

    /// <summary>A new object that holds the value.</summary>
    public static int Box(this Machine machine, object site, Value value)
    {
        int box = machine.Allocate(site, new(1, value.Cells.Length));
        for (int i = 0; i < value.Cells.Length; i++)
        {
            if (value.Cells[i].IsDeferred)
                machine.Store(
                    new(ValueKind.Address, Objects.ElementCell(box, i)),
                    DataType.Word,
                    Strength.Plain,
                    value.Cells[i]
                );
            else
                machine.Poke(Objects.ElementCell(box, i), value.Cells[i]);
        }
        return box;
    }

    public static Value AddressOf(this Machine machine, Place place)
    {
        Objects objects = machine.Objects;
        switch (place)
        {
            case LocalPlace { Local: var local }:
                (Frame frame, int slot) = (machine.Frame, machine.Frame.Code.SlotOf(local));
                if (frame.Code.Boxed.Contains(local))
                    return frame.Slots[slot];
                if (frame.Slots[slot].Kind != ValueKind.Struct && objects.Width(local.Type) > 1)
                    frame.Slots[slot] = machine.Default(local.Type);
                return new(ValueKind.Stack, ((long)(machine.Thread.Frames.Count - 1) << 40) | ((long)slot << 20));
            case StaticPlace { Field: var field }:
                return new(ValueKind.Address, objects.FieldCell(Objects.Statics, field));
            case ObjectPlace member when machine.Present(member.Instance) is var instance:
                return new(ValueKind.Address, objects.FieldCell(instance.Object, member.Field), null, instance.Taint);
            case MemberPlace member:
                return Move(machine.AddressOf(member.Struct), objects.OffsetOf(member.Field, member.Struct.Type));
            case ElementPlace element
                when (machine.Present(element.Array), Known(machine.Get(element.Index))) is var (array, index):
                return (ulong)index.Bits < (ulong)objects[array.Object].Length
                    ? new(
                        ValueKind.Address,
                        Objects.ElementCell(array.Object, index.Bits * objects.Width(element.Type)),
                        null,
                        array.Taint | index.Taint
                    )
                    : throw new ThrownException(
                        $"has the index {index.Bits}, and the length is {objects[array.Object].Length}"
                    );
            default:
                return machine.Get((place as IndirectPlace)?.Reference ?? ((PointerPlace)place).Address);
        }
    }

    /// <summary>Null if the thread must wait for a load, or for a choice.</summary>
    public static Value? Evaluate(this Machine machine, Expression expression, Local target) =>
        expression switch
        {
            Copy copy => machine.Get(copy.Value),
            Binary binary => Deferrals.Compute(
                machine.Model,
                binary,
                target.Type,
                machine.Get(binary.Left),
                machine.Get(binary.Right)
            ),
            Conversion conversion => Deferrals.Compute(
                machine.Model,
                conversion,
                target.Type,
                machine.Get(conversion.Value),
                default
            ),
            AddressOf address => machine.AddressOf(address.Place),
            Choice choice => machine.Get(choice.Condition) is { Kind: ValueKind.Number } condition
                ? machine.Get(condition.IsNull ? choice.Otherwise : choice.Then)
                : Deferrals.Compute(
                    machine.Model,
                    choice,
                    target.Type,
                    machine.Get(choice.Condition),
                    Value.Of([machine.Get(choice.Then), machine.Get(choice.Otherwise)])
                ),
            MakeStruct make => Value.Of([.. make.Fields.SelectMany(field => machine.Get(field).Cells)]),
            Member member => machine
                .Get(member.Struct)
                .Slice(machine.Objects.OffsetOf(member.Field, member.Struct.Type), machine.Objects.Width(target.Type)),
            IsNull test => Deferrals.Compute(machine.Model, test, target.Type, machine.Get(test.Value), default),
            Length length => Value.Number(machine.Objects[machine.Present(length.Array).Object].Length),
            NewArray array => new(
                ValueKind.Object,
                machine.Allocate(
                    target,
                    new(Count(machine.Get(array.Length)), machine.Objects.Width(((ArrayType)target.Type).Element))
                )
            ),
            NewStackArray array => machine.Block(target, Count(machine.Get(array.Length)), null, isZeroed: false),
            NewBlock block => machine.Block(
                target,
                Count(machine.Get(block.Bytes))
                    / (
                        target.Type.PointsInto?.Size
                        ?? throw new FailureException(
                            Rule.Unsupported,
                            "RgCheck cannot tell the size of these elements"
                        )
                    ),
                block.Allocator,
                block.IsZeroed
            ),
            NewObject => new(ValueKind.Object, machine.Allocate(target, new(Heap: target.Type.PointsInto))),
            PointerTo { Variable: { Type: ArrayType } variable } => machine.Get(variable) is { IsNull: false } array
            && machine.Objects[array.Object].Length > 0
                ? new(ValueKind.Address, Objects.ElementCell(array.Object), null, array.Taint)
                : default(Value),
            PointerTo pointer => machine.Get(pointer.Variable),
            AddressCast cast => machine.Get(cast.Value),
            Offset offset => machine.Index(
                offset.Start,
                offset.Count,
                offset.Start.Type.PointsInto?.Cell ?? DataType.Bool
            ),
            Arbitrary => target.Type is BoolType
                ? machine.Choose()
                : Value.Of([.. machine.Default(target.Type).Cells.Select(_ => Value.Unknown)]),
            ManagedThreadId => Value.Number(machine.Me + 1),
            _ => machine.Query(expression, target),
        };

    /// <summary>Null the first time, which stops the thread so that both answers are explored.</summary>
    public static Value? Choose(this Machine machine)
    {
        (bool? choice, machine.Choice) = (machine.Choice, null);
        if (choice is null)
            machine.Thread.Status = Status.Choosing;
        return choice is { } answer ? Value.Truth(answer) : null;
    }

    public static Value Present(this Machine machine, Operand reference) =>
        Known(machine.Get(reference)) is { IsNull: false } value
            ? value
            : throw new ThrownException("goes through null");

    public static Value Known(Value value) =>
        value.Kind == ValueKind.Unknown
            ? throw new FailureException(
                Rule.Unsupported,
                "this depends on a clock, on memory that was never written, or on another value that RgCheck does not compute"
            )
            : value;

    static int Count(Value length) =>
        Known(length).Bits is >= 0 and <= 1 << 20 ? (int)length.Bits
        : length.Bits < 0 ? throw new ThrownException("has a negative length")
        : throw new FailureException(Rule.Undecided, $"RgCheck explores arrays of at most {1 << 20} elements");

    public static Value PeekAll(this Machine machine, long cell, DataType type) =>
        Value.Of([.. Enumerable.Range(0, machine.Objects.Width(type)).Select(i => machine.Peek(cell + i))]);

    static Value Move(Value address, long cells) =>
        cells == 0 || address.Kind is not (ValueKind.Address or ValueKind.Stack)
            ? address
            : address with
            {
                Bits = address.Kind == ValueKind.Address ? Objects.Move(address.Bits, cells) : address.Bits + cells,
            };

    static Value Index(this Machine machine, Operand start, Operand count, DataType element) =>
        Known(machine.Get(count)) is var index
        && Move(machine.Get(start), index.Bits * machine.Objects.Width(element)) is var moved
            ? moved with
            {
                Taint = moved.Taint | index.Taint,
            }
            : default;

    static Value Block(this Machine machine, Local target, int length, string? allocator, bool isZeroed) =>
        new(
            ValueKind.Address,
            Objects.ElementCell(
                machine.Allocate(
                    target,
                    new(
                        length,
                        machine.Objects.Width(target.Type.PointsInto!.Cell),
                        allocator,
                        !isZeroed,
                        Heap: target.Type.PointsInto
                    )
                )
            )
        );
}
