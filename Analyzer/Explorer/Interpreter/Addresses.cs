namespace RgCheck.Explorer.Interpreter;

/// <summary>Turns the values that code goes through into objects and locations.</summary>
static class Addresses
{
    /// <summary>The runtime catches any access this close to null.</summary>
    const long NullPageSize = 1 << 16;

    /// <summary>The value, if it points to anything.</summary>
    public static Value Checked(Value address)
    {
        if (address.Kind is ValueKind.Object or ValueKind.Address or ValueKind.StackAddress)
            return address;

        address = Arithmetic.Usable(address);
        if (address is { Kind: ValueKind.Number, Bits: >= 0 and < NullPageSize })
            throw RuntimeFault.NullReference();

        throw new UnsupportedException(
            $"RgCheck cannot tell what '{FailurePart.Code}' points to; keep pointers whole, or change only their low or high bits"
        );
    }

    /// <summary>The object that a reference must be.</summary>
    public static ObjectName ObjectOf(Value reference) =>
        Checked(reference).Object is { Type: not null } name
            ? name
            : throw new FailureException(Rule.Safety, $"'{FailurePart.Code}' takes a pointer for an object");

    /// <param name="isTrusted">Whether the runtime's own code asks, which reads the lengths of arrays in place.</param>
    public static Location Locate(Value address, int size, bool isTrusted)
    {
        var name = (ObjectName)address.Detail!;
        long offset = address.Bits - name.Address;
        int start = isTrusted && name.Shape.Storage == Storage.Object ? Layout.HeaderSize : name.Shape.Start;
        bool isInside = offset >= start && offset + size <= name.Shape.Size;
        bool isInAnnex =
            isTrusted
            && offset >= ObjectName.AnnexOffset
            && offset + size <= ObjectName.AnnexOffset + ObjectName.AnnexSize;
        return isInside || isInAnnex
            ? new(name, (int)offset, size)
            : throw new FailureException(Rule.Safety, $"'{FailurePart.Code}' is out of bounds");
    }
}
