using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Runs loads, stores and updates. A struct is moved field by field, and each field is one access to one word.</summary>
sealed class Variables(Machine machine)
{
    readonly HeapAccesses heap = new(machine);

    public HeapAccesses Heap => heap;

    public static void Slice(Frame frame, Op op)
    {
        Value[] field = new Value[op.TargetWords];
        ReadOnlySpan<Value> whole = frame.Slots.AsSpan(op.First, op.Inputs.Length);
        if (op.Type!.Scalar != Scalar.None)
            field[0] = ReadIn(whole, op.Offset, op.Type.Scalar);

        foreach (Leaf leaf in op.Type.Scalar == Scalar.None ? op.Type.Layout.Leaves : [])
            WriteIn(field, leaf.Offset, leaf.Scalar, ReadIn(whole, op.Offset + leaf.Offset, leaf.Scalar));

        field.CopyTo(frame.Slots, op.Target);
    }

    public Flow Load(Frame frame, Op op)
    {
        Value address = frame.Slots[op.First];
        if (address.IsDeferred)
            return Flow.Wait;

        address = Addresses.Checked(address).Plus(op.Offset);
        if (op.Type!.Scalar == Scalar.None)
            LoadStruct(frame, op, address);
        else if (op.Strength != Strength.Plain && UnusedReads.MayDelete(machine))
            frame.Slots[op.Target] = default;
        else
            frame.Slots[op.Target] = Read(address, op.Type.Scalar, op.Strength, group: 0);

        heap.AddFencesAfter(op.Site);
        return Flow.Next;
    }

    public Flow Store(Frame frame, Op op)
    {
        Value address = frame.Slots[op.First];
        if (address.IsDeferred)
            return Flow.Wait;

        address = Addresses.Checked(address).Plus(op.Offset);
        if (op.Type!.Scalar == Scalar.None)
            StoreStruct(frame, op, address);
        else
            Write(address, op.Type.Scalar, frame.Slots[op.Second], op.Strength, group: 0);

        heap.AddFencesAfter(op.Site);
        return Flow.Next;
    }

    public Flow Update(Frame frame, Op op)
    {
        Value address = frame.Slots[op.First];
        if (address.IsDeferred)
            return Flow.Wait;

        var update = new PendingAccess(AccessKind.Update, op.Strength, default, op.Type!.Scalar)
        {
            Value = frame.Slots[op.Second],
            Comparand = op.Inputs.Length > 2 ? frame.Slots[op.Inputs[2]] : null,
            Combine = op.Operation,
        };
        address = Addresses.Checked(address);
        if (
            address.Kind == ValueKind.StackAddress
            && (update.HasDeferredOperand || ReadLocal(address, update.Scalar).IsDeferred)
        )
            return Flow.Wait;

        frame.Slots[op.Target] =
            address.Kind == ValueKind.StackAddress ? UpdateLocal(address, update) : heap.Issue(address, update);
        heap.AddFencesAfter(op.Site);
        return Flow.Next;
    }

    public Value Read(Value address, Scalar scalar, Strength strength, int group)
    {
        if (address.Kind == ValueKind.StackAddress)
            return ReadLocal(address, scalar);

        if (!CrossesWord(address.Bits, scalar))
            return heap.Read(address, scalar, strength, group);

        Value whole = default;
        Scalar half = HalfOf(scalar);
        foreach (int offset in (ReadOnlySpan<int>)[0, half.Size()])
            whole = Words.Insert(whole, offset, half.Size(), Read(address.Plus(offset), half, strength, group));

        return Words.Extract(whole, 0, scalar);
    }

    public void Write(Value address, Scalar scalar, Value value, Strength strength, int group)
    {
        if (address.Kind == ValueKind.StackAddress)
        {
            (int depth, int offset) = machine.Stack.Locate(address.Bits, scalar.Size());
            WriteIn(machine.Stack.Thaw(depth).Slots, offset, scalar, value);
            return;
        }

        if (!CrossesWord(address.Bits, scalar))
        {
            heap.Write(address, scalar, value, strength, group);
            return;
        }

        Scalar half = HalfOf(scalar);
        foreach (int offset in (ReadOnlySpan<int>)[0, half.Size()])
            Write(address.Plus(offset), half, Words.Extract(value, offset, half), strength, group);
    }

    /// <summary>An access that is not aligned is made in halves, and is not atomic.</summary>
    static bool CrossesWord(long address, Scalar scalar) =>
        (address % Scalars.WordSize) + scalar.Size() > Scalars.WordSize;

    static Scalar HalfOf(Scalar scalar) => Scalars.OfSize(scalar.Size() / 2);

    static Value ReadIn(ReadOnlySpan<Value> words, int offset, Scalar scalar)
    {
        if (!CrossesWord(offset, scalar))
            return Words.Extract(words[offset / Scalars.WordSize], offset % Scalars.WordSize, scalar);

        Scalar half = HalfOf(scalar);
        Value low = Words.Insert(default, 0, half.Size(), ReadIn(words, offset, half));
        return Words.Extract(
            Words.Insert(low, half.Size(), half.Size(), ReadIn(words, offset + half.Size(), half)),
            0,
            scalar
        );
    }

    static void WriteIn(Span<Value> words, int offset, Scalar scalar, Value value)
    {
        if (CrossesWord(offset, scalar))
        {
            Scalar half = HalfOf(scalar);
            WriteIn(words, offset, half, Words.Extract(value, 0, half));
            WriteIn(words, offset + half.Size(), half, Words.Extract(value, half.Size(), half));
            return;
        }

        ref Value word = ref words[offset / Scalars.WordSize];
        word = Words.Insert(word, offset % Scalars.WordSize, scalar.Size(), value);
    }

    Value ReadLocal(Value address, Scalar scalar)
    {
        (int depth, int offset) = machine.Stack.Locate(address.Bits, scalar.Size());
        return ReadIn(machine.Stack.Frames[depth].Slots, offset, scalar);
    }

    Value UpdateLocal(Value address, PendingAccess update)
    {
        SpinCounts counts = machine.World.SpinCounts;
        Value old = counts.Untag(ReadLocal(address, update.Scalar));
        if (update.Comparand is not { } expected || Arithmetic.AreEqual(old, counts.Untag(expected)))
        {
            Value value = update.Combine is { } operation
                ? Arithmetic.Compute(operation, old, counts.Untag(update.Value))
                : update.Value;
            Write(address, update.Scalar, value, Strength.Plain, group: 0);
        }

        if (update.Strength == Strength.Volatile)
            machine.Issuer.Fence(BarrierKind.FullFence);

        return old;
    }

    int GroupFor(Value address, Layout layout) =>
        address.Kind == ValueKind.StackAddress || layout.Leaves.Length < 2 ? 0 : machine.Issuer.NewGroup();

    void LoadStruct(Frame frame, Op op, Value address)
    {
        Layout layout = op.Type!.Layout;
        int group = GroupFor(address, layout);
        Span<Value> target = frame.Slots.AsSpan(op.Target, op.TargetWords);
        target.Clear();
        foreach (Leaf leaf in layout.Leaves)
            WriteIn(target, leaf.Offset, leaf.Scalar, Read(address.Plus(leaf.Offset), leaf.Scalar, op.Strength, group));
    }

    void StoreStruct(Frame frame, Op op, Value address)
    {
        Layout layout = op.Type!.Layout;
        int group = GroupFor(address, layout);
        ReadOnlySpan<Value> value = frame.Slots.AsSpan(op.Second, op.Inputs.Length - 1);
        foreach (Leaf leaf in layout.Leaves)
            Write(address.Plus(leaf.Offset), leaf.Scalar, ReadIn(value, leaf.Offset, leaf.Scalar), op.Strength, group);
    }
}
