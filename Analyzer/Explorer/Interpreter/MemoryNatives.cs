namespace RgCheck.Explorer.Interpreter;

/// <summary>Making objects and blocks whose types or sizes are known only at run time, and looking at their shapes.</summary>
static class MemoryNatives
{
    /// <summary>An annex starts with the object's monitor. The rest is for the model of the object's type.</summary>
    const int MonitorSize = 3 * Scalars.WordSize;

    public static Dictionary<string, NativeMethod> All { get; } =
        new()
        {
            ["MonitorOf"] = call => Addresses.Checked(call[0]).Plus(ObjectName.AnnexOffset),
            ["AnnexOf"] = call => Addresses.Checked(call[0]).Plus(ObjectName.AnnexOffset + MonitorSize),
            ["NewObject"] = call => Value.Reference(call.Machine.Allocator.NewObject(call.Type(0))),
            ["NewString"] = call => Value.Reference(call.Machine.Allocator.NewString(call[0].Bits)),
            ["NewArray"] = call => Value.Reference(call.Machine.Allocator.NewArray(call.Type(0).Vector, call[1].Bits)),
            ["NewMultiArray"] = NewMultiArray,
            ["MultiArrayElement"] = MultiArrayElement,
            ["NewLike"] = NewLike,
            ["CheckDelegateTarget"] = CheckDelegateTarget,
            ["Allocate"] = call =>
                call.Machine.Allocator.NewBlock(
                    StorageFor(call[1].Bits),
                    call[0].Bits,
                    (int)call[1].Bits,
                    isZeroed: !call[2].IsZero
                ),
            ["Free"] = Free,
            ["BytesOf"] = call => Addresses.Checked(call[0]).Plus(call.Object(0).Shape.Start),
            ["BytesLeft"] = call =>
                Value.Number(call[0].Object is { } name ? name.Address + name.Shape.Size - call[0].Bits : 0),
            ["GrainAt"] = call => Value.Number(GrainAt(call.Machine, call[0])),
            ["LengthOf"] = call => LengthOf(call.Machine, call.Object(0), (int)call[1].Bits),
            ["HashOf"] = call => Value.Number((long)(call.Object(0).Hash >> 38) + 1),
            ["DataOf"] = call =>
                Value.AddressIn(call.World.Names.Data((Field)call[0].Detail!), Layout.FirstElementOffset),
        };

    static Storage StorageFor(long alignment) => alignment == 0 ? Storage.NativeMemory : Storage.AlignedNativeMemory;

    static Value? Free(NativeCall call)
    {
        Value address = call[0];
        if (
            address.Object is not { } block
            || address.Bits != block.Address + block.Shape.Start
            || block.Shape.Storage != StorageFor(call[1].Bits)
        )
            throw new FailureException(Rule.Safety, $"'{FailurePart.Code}' frees memory that is not its to free");

        call.Machine.Sandbox?.Check(new(block, block.Shape.Start, 1), writes: true);
        call.Machine.Allocator.Free(block, Strength.Volatile);
        return NativeCall.Done;
    }

    static Value? CheckDelegateTarget(NativeCall call) =>
        call[0].IsZero && call[1].Detail is Method { IsStatic: false }
            ? throw new RuntimeFault(FaultKind.Argument, "makes a delegate of null")
            : NativeCall.Done;

    /// <summary>An object of the same type and size, with no field set.</summary>
    static Value? NewLike(NativeCall call)
    {
        Shape shape = call.Object(0).Shape;
        Allocator allocator = call.Machine.Allocator;
        return Value.Reference(
            shape.Type!.IsArray
                ? allocator.NewArray(shape.Type, shape.Length, BytesForLengths(shape.Type))
                : allocator.NewObject(shape.Type)
        );
    }

    /// <summary>How many bytes a copy may move at once there without making two fields atomic that are not.</summary>
    static int GrainAt(Machine machine, Value address)
    {
        if (
            address.Object is not { Type: { } type } name
            || machine.Issuer.IsDirect(new(name, name.Shape.Start, 1))
            || type == type.Types.String
        )
            return Scalars.WordSize;

        ClrType? element = type.IsArray
            ? type.Element
            : new Location(name, (int)(address.Bits - name.Address), 1).Field()?.Type;
        if (element is null || element.Scalar != Scalar.None)
            return element?.Size ?? Scalars.WordSize;

        // A reference or a pointer has to be moved whole.
        int smallest = element.Layout.Leaves.Select(leaf => leaf.Scalar.Size()).DefaultIfEmpty(Scalars.WordSize).Min();
        bool holdsPointer =
            machine.View.Memory.Read(new Cell(name, (int)(address.Bits - name.Address) / Scalars.WordSize)).Detail
            is Identity;
        return holdsPointer || element.HoldsReferences ? Scalars.WordSize : smallest;
    }

    static int BytesForLengths(ClrType array) =>
        array.Form == TypeForm.MultiArray ? Scalars.WordSize * (array.Rank + 1) : 0;

    /// <summary>The lengths are the array's last whole words.</summary>
    static Cell LengthCell(ObjectName array, int dimension) =>
        new(array, (array.Shape.Size / Scalars.WordSize) - 1 - dimension);

    static Value LengthOf(Machine machine, ObjectName array, int dimension) =>
        array.Type!.Form == TypeForm.Vector
            ? Value.Number(array.Shape.Length)
            : machine.View.Memory.Read(LengthCell(array, dimension));

    static Value? NewMultiArray(NativeCall call)
    {
        ClrType type = call.Op.Type!;
        long[] lengths = [.. Enumerable.Range(0, type.Rank).Select(dimension => call[dimension].Bits)];
        long count = lengths.Any(length => length < 0)
            ? -1
            : lengths.Aggregate(1L, (product, length) => Math.Min(product * length, int.MaxValue));
        ObjectName array = call.Machine.Allocator.NewArray(type, count, BytesForLengths(type));
        for (int dimension = 0; dimension < type.Rank; dimension++)
            call.Machine.View.Memory.Write(LengthCell(array, dimension), Value.Number(lengths[dimension]));

        return Value.Reference(array);
    }

    static Value? MultiArrayElement(NativeCall call)
    {
        ObjectName array = call.Object(0);
        Taint taint = call[0].Taint;
        long flat = 0;
        for (int dimension = 0; dimension < array.Type!.Rank; dimension++)
        {
            Value index = Clocks.Certain(call.Machine.Frame, call[dimension + 1]);
            long length = LengthOf(call.Machine, array, dimension).Bits;
            if ((ulong)index.Bits >= (ulong)length)
                throw new RuntimeFault(
                    FaultKind.IndexOutOfRange,
                    FormattableString.Invariant($"has the index {index.Bits}, and the length is {length}")
                );

            flat = (flat * length) + index.Bits;
            taint = taint.With(index.Taint);
        }

        return call[0].Plus(Layout.FirstElementOffset + (flat * array.Type.Element!.Size)) with
        {
            Taint = taint,
        };
    }
}
