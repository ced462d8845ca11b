// expect: clean
// twin full-needs-every-path expects RG2002: `Interlocked.Increment(ref count);` -> `if (count > 0) Interlocked.Increment(ref count);`
// twin volatile-is-not-full expects RG2002: `Interlocked.Increment(ref count);` -> `Volatile.Write(ref count, 1);`
// twin acquire-in-a-helper expects RG2002: `=> Volatile.Read(ref cell)` -> `=> cell`
// twin release-of-an-element expects RG2002: `Volatile.Write(ref cells[0], 1)` -> `cells[0] = 1`
// twin ordered-across-calls expects RG2002: `first = 1; Thread.MemoryBarrier();` -> `first = 1;`
// twin ordered-unknown-name expects RG0002: `nameof(second))]` -> `"third")]`
// twin unknown-call expects RG0003: `Interlocked.Increment(ref count);` -> `Console.WriteLine(); Interlocked.Increment(ref count);`
// twin on-a-local-function expects RG0002: `Interlocked.Increment(ref count);` -> `Interlocked.Increment(ref count); [Fence(Ordering.Full)] static void Nothing() { } Nothing();`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Ordered(nameof(first), nameof(second))]
public class Unverified
{
    readonly int[] cells = new int[1];
    int count, first, second;

    [Fence(Ordering.Full)]
    public void Count() { Interlocked.Increment(ref count); }

    [Fence(Ordering.Acquire)]
    public int Peek() => Load(ref count);

    [Fence(Ordering.Release)]
    public void Publish() => Volatile.Write(ref cells[0], 1);

    public void First() { first = 1; Thread.MemoryBarrier(); }

    public int Second() => second;

    static int Load(ref int cell) => Volatile.Read(ref cell);
}
