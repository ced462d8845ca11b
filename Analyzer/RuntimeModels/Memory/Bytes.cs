namespace RgCheck.RuntimeModels.Memory;

/// <summary>Copying and filling memory. Each piece is an ordinary access, so a copy can race and tear like any other.</summary>
[Replaces("System.SpanHelpers", "System.Buffer")]
static unsafe class Bytes
{
    public static void Memmove(ref byte destination, ref byte source, nuint count)
    {
        if (count == 0)
            return;

        nuint grain = Math.Min(GrainAt(ref destination), GrainAt(ref source));
        bool overlaps = (nuint)Unsafe.ByteOffset(ref source, ref destination) < count;
        for (nuint left = count; left > 0; )
        {
            // A copy into a later part of its own source goes from the end.
            nuint edge = overlaps ? left : count - left;
            nuint size = PieceSize(grain, left, LowBits(ref destination, edge) | LowBits(ref source, edge));
            nuint start = overlaps ? edge - size : edge;
            Move(ref Unsafe.Add(ref destination, start), ref Unsafe.Add(ref source, start), size);
            left -= size;
        }
    }

    public static void BulkMoveWithWriteBarrier(ref byte destination, ref byte source, nuint count) =>
        Memmove(ref destination, ref source, count);

    /// <summary>The runtime copies the fields of an object a word at a time.</summary>
    internal static void MoveWords(ref byte destination, ref byte source, nuint count)
    {
        nuint done = 0;
        for (; count - done >= sizeof(long); done += sizeof(long))
            Move(ref Unsafe.Add(ref destination, done), ref Unsafe.Add(ref source, done), sizeof(long));

        Memmove(ref Unsafe.Add(ref destination, done), ref Unsafe.Add(ref source, done), count - done);
    }

    public static void ClearWithoutReferences(ref byte destination, nuint count) => Fill(ref destination, 0, count);

    public static void ClearWithReferences(ref nint destination, nuint words) =>
        Fill(ref Unsafe.As<nint, byte>(ref destination), 0, words * sizeof(long));

    public static void Fill(ref byte destination, byte value, nuint count)
    {
        if (count == 0)
            return;

        long pattern = value * 0x0101010101010101;
        nuint grain = GrainAt(ref destination);
        for (nuint done = 0; done < count; )
        {
            nuint size = PieceSize(grain, count - done, LowBits(ref destination, done));
            Move(ref Unsafe.Add(ref destination, done), ref Unsafe.As<long, byte>(ref pattern), size);
            done += size;
        }
    }

    static nuint LowBits(ref byte start, nuint offset) =>
        ((nuint)Unsafe.AsPointer(ref start) + offset) & (sizeof(long) - 1);

    /// <summary>The largest piece that fits and is aligned.</summary>
    static nuint PieceSize(nuint grain, nuint left, nuint misalignment)
    {
        nuint size = grain;
        while (size > left || (misalignment & (size - 1)) != 0)
            size /= 2;

        return size;
    }

    static void Move(ref byte destination, ref byte source, nuint size)
    {
        if (size == sizeof(long))
            Unsafe.As<byte, long>(ref destination) = Unsafe.As<byte, long>(ref source);
        else if (size == sizeof(int))
            Unsafe.As<byte, int>(ref destination) = Unsafe.As<byte, int>(ref source);
        else if (size == sizeof(short))
            Unsafe.As<byte, short>(ref destination) = Unsafe.As<byte, short>(ref source);
        else
            destination = source;
    }
}
