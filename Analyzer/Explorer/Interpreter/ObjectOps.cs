using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Runs the ops that make objects, test their types, and find addresses in them. None of them is an access.</summary>
sealed class ObjectOps(Machine machine)
{
    TypeSystem Types => machine.World.Types;

    public Flow Execute(Frame frame, Op op)
    {
        Value first = frame.Slots[op.First];
        Value second = frame.Slots[op.Second];
        if (op.Kind == OpKind.CheckElement)
            return CheckElement(first, second);

        // A processor tests a type with branches, which a compiler may move a store above.
        if (op.Kind == OpKind.TestType && first.IsDeferred && !machine.Setup.Model.TakesCodeAsWritten)
            Hoisting.HoistPast(machine, first);

        if (first.IsDeferred || second.IsDeferred)
            return Flow.Wait;

        frame.Slots[op.Target] = op.Kind switch
        {
            OpKind.FieldAddress => Addresses.Checked(first).Plus(op.Offset),
            OpKind.ElementAddress => ElementAddress(op, first, Exact(frame, second)),
            OpKind.Length => Value.Number(Addresses.ObjectOf(first).Shape.Length),
            OpKind.StaticAddress => StaticAddress(op.Field!, op),
            OpKind.NewObject => Value.Reference(machine.Allocator.NewObject(op.Type!)),
            OpKind.NewArray => Value.Reference(machine.Allocator.NewArray(op.Type!, Exact(frame, first).Bits)),
            OpKind.StackAlloc => machine.Allocator.NewStackBlock(
                Exact(frame, first).Bits,
                isZeroed: op.IsZeroed || frame.Code.Owner == CodeOwner.Runtime
            ),
            OpKind.TestType => IsInstance(first, op.Type!) ? first : default,
            OpKind.Cast => first.IsZero || IsInstance(first, op.Type!) ? first : throw InvalidCast(first, op.Type!),
            OpKind.Unbox => Unbox(first, op.Type!),
            OpKind.Literal => Value.Reference(machine.World.Names.Literal(op.Text!)),
            OpKind.TypeObject => Value.Reference(machine.World.Names.TypeObject(op.Type!)),
            _ => Value.Handle(Types.Dispatch.Resolve(Addresses.ObjectOf(first).Type!, op.Method!)),
        };
        return Flow.Next;
    }

    static RuntimeFault InvalidCast(Value reference, ClrType target) =>
        new(FaultKind.InvalidCast, $"casts a {reference.Object!.Type} to {target}");

    static RuntimeFault WrongArray() => new(FaultKind.ArrayTypeMismatch, "is an element of an array of another type");

    static Value Unbox(Value box, ClrType type)
    {
        ClrType actual = Addresses.ObjectOf(box).Type!;
        return actual == type || actual.Underlying == type.Underlying
            ? box.Plus(Layout.HeaderSize)
            : throw InvalidCast(box, type);
    }

    static Value ElementAddress(Op op, Value array, Value index)
    {
        Shape shape = Addresses.ObjectOf(array).Shape;
        if ((ulong)index.Bits >= (ulong)shape.Length)
            throw new RuntimeFault(
                FaultKind.IndexOutOfRange,
                FormattableString.Invariant($"has the index {index.Bits}, and the length is {shape.Length}")
            );

        if (!op.AllowsCovariance && op.Type!.IsReference && shape.Type!.Element != op.Type)
            throw WrongArray();

        Value address = array.Plus(Layout.FirstElementOffset + (index.Bits * op.Type!.Size));
        return address with { Taint = address.Taint.With(index.Taint) };
    }

    /// <summary>The value, for a use as an index or a size.</summary>
    Value Exact(Frame frame, Value value) =>
        value.Kind == ValueKind.Number
            ? value
            : Clocks.Certain(frame, machine.World.SpinCounts.Untag(Arithmetic.Usable(value)));

    bool IsInstance(Value reference, ClrType type) =>
        !reference.IsZero && Types.Casts.IsInstance(Addresses.ObjectOf(reference).Type!, type);

    Flow CheckElement(Value array, Value stored)
    {
        // A compiler that knows the array's exact type leaves the check out, so the store does not wait for the value.
        ClrType element = Addresses.ObjectOf(array).Type!.Element!;
        if (stored.IsDeferred)
            return element == Types.Object || element.Template?.Has(System.Reflection.TypeAttributes.Sealed) == true
                ? Flow.Next
                : Flow.Wait;

        return stored.Kind != ValueKind.Object || IsInstance(stored, element) ? Flow.Next : throw WrongArray();
    }

    Value StaticAddress(Field field, Op op)
    {
        if (field.HasData)
            return Value.AddressIn(machine.World.Names.Data(field), Layout.FirstElementOffset);

        op.Cache ??= field.IsThreadStatic;
        ObjectName? thread = (bool)op.Cache ? machine.Identity.Name : null;
        if (thread is not null)
            machine.Sandbox?.Refuse();

        return Value.AddressIn(machine.World.Names.Statics(field.Owner, thread), field.Offset);
    }
}
