using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Makes and frees objects for the running op.</summary>
sealed class Allocator(Machine machine)
{
    /// <summary>For each site, the copy to try first. The lower ones were found to exist earlier in this step.</summary>
    Dictionary<(ulong Site, Shape Shape), int>? nextCopies;

    /// <summary>The running op, and the user's call that led to it, so that two lists of the user's get different names.</summary>
    public ulong Site => StableHash.Combine(machine.Frame.Op.Site.Hash, (long)machine.Frame.Blamed().Hash);

    /// <summary>Whether this step has made the object, or no other thread can reach it yet.</summary>
    public bool IsNew(ObjectName name) =>
        machine.View.Private.Contains(name) || machine.View.Memory.HasWritten(Cell.HeaderOf(name));

    public ObjectName NewObject(ClrType type) =>
        New(new(Storage.Object, type, type.IsValueType ? Layout.HeaderSize + type.Size : type.Layout.Size));

    /// <param name="extraBytes">Room after the elements.</param>
    public ObjectName NewArray(ClrType type, long length, int extraBytes = 0)
    {
        if (length < 0)
            throw new RuntimeFault(FaultKind.Overflow, "has a negative length");

        int size = CheckedSize(Layout.FirstElementOffset + ((Int128)length * type.Element!.Size) + extraBytes);
        return WithLength(
            New(new(Storage.Object, type, size) { Start = Layout.FirstElementOffset, Length = (int)length })
        );
    }

    public ObjectName NewString(long length)
    {
        CheckedSize((Int128)(ulong)length * sizeof(char));
        return WithLength(New(NameTable.StringShape(Storage.Object, machine.World.Types, (int)length)));
    }

    /// <summary>Gives the address of its first byte.</summary>
    public Value NewBlock(Storage storage, long bytes, int alignment, bool isZeroed)
    {
        int start = Math.Max(alignment, Layout.FirstElementOffset);
        var shape = new Shape(storage, null, CheckedSize((Int128)start + (ulong)bytes))
        {
            Start = start,
            StartsAsGarbage = !isZeroed,
        };
        return Value.AddressIn(New(shape), start);
    }

    /// <summary>A block that ends with the running call.</summary>
    public Value NewStackBlock(long bytes, bool isZeroed)
    {
        Value address = NewBlock(Storage.Stack, bytes, 0, isZeroed);
        machine.Frame.Blocks = machine.Frame.Blocks.Add(address.Object!);
        return address;
    }

    /// <summary>Takes the first name from this copy on that no live object has.</summary>
    public (ObjectName Name, int Copy) Claim(ObjectName creator, Shape shape, int firstCopy)
    {
        ulong site = Site;
        for (int copy = firstCopy; ; copy++)
        {
            ObjectName name = machine.World.Names.Allocated(site, creator, shape, copy);
            if (!machine.View.Memory.Read(Cell.HeaderOf(name)).IsZero)
                continue;

            machine.View.Memory.Write(Cell.HeaderOf(name), Value.Truth(true));
            return (name, copy);
        }
    }

    /// <summary>Writes every word of a block as freed, so that a use that races with the free is found like any other.</summary>
    public void Free(ObjectName block, Strength strength)
    {
        for (int offset = block.Shape.Start; offset < block.Shape.Size; offset += Scalars.WordSize)
        {
            var location = new Location(block, offset, Scalars.WordSize);
            var store = new PendingAccess(AccessKind.Write, strength, location, Scalar.Int64) { Value = Value.Freed };
            machine.Issuer.Issue(store, () => new(machine.Place));
        }
    }

    static int CheckedSize(Int128 bytes)
    {
        const int most = ObjectName.AnnexOffset - Page.Capacity * Scalars.WordSize;
        return bytes <= most
            ? (int)bytes
            : throw new FailureException(
                Rule.Undecided,
                $"'{FailurePart.Code}' allocates more than {most} bytes at once"
            );
    }

    ObjectName WithLength(ObjectName name)
    {
        machine.View.Memory.Write(
            new Location(name, Layout.LengthOffset, sizeof(int)),
            Value.Number(name.Shape.Length)
        );
        return name;
    }

    ObjectName New(Shape shape)
    {
        nextCopies ??= [];
        (ulong, Shape) key = (Site, shape);
        (ObjectName name, int copy) = Claim(
            machine.Frame.WorksFor ?? machine.Identity.Name,
            shape,
            nextCopies.GetValueOrDefault(key)
        );
        nextCopies[key] = copy + 1;
        if (
            machine.World.Knowledge.Reduces
            && !name.IsPermanent
            && !machine.World.Knowledge.Knows(Fact.EscapesByPointer, name)
        )
            machine.View.Private.Add(name);

        return name;
    }
}
