// expect: clean
// twin no-fence expects RG2001: `Interlocked.MemoryBarrier();` -> ``
// twin write-barrier expects RG2001: `Interlocked.MemoryBarrier();` -> `Volatile.WriteBarrier();`
// twin write-barrier-on-arm expects clean: `Interlocked.MemoryBarrier();` -> `Volatile.WriteBarrier();` `DotNet` -> `Arm64`
// twin write-barrier-on-x86 expects RG2001: `Interlocked.MemoryBarrier();` -> `Volatile.WriteBarrier();` `DotNet` -> `X86Tso`
// twin read-barrier expects RG2001: `Interlocked.MemoryBarrier();` -> `Volatile.ReadBarrier();`
// twin interlocked-store expects clean: `Interlocked.MemoryBarrier();` -> `` `Volatile.Write(ref wants[me], 1)` -> `Interlocked.Exchange(ref wants[me], 1)`
// twin fence-on-one-path expects RG2001: `Interlocked.MemoryBarrier();` -> `if (me == 0) Interlocked.MemoryBarrier();`
// twin fence-in-a-loop-that-may-not-run expects RG2001: `Interlocked.MemoryBarrier();` -> `for (int i = 0; i < me; i++) Interlocked.MemoryBarrier();`
// twin fence-that-the-compiler-drops expects RG2001: `Interlocked.MemoryBarrier();` -> `Flush();` `[Ghost]` -> `[System.Diagnostics.Conditional("TRACE_FENCES")] static void Flush() => Thread.MemoryBarrier(); [Ghost]`
// twin fence-in-finally expects clean: `Interlocked.MemoryBarrier();` -> `try { } finally { Thread.MemoryBarrier(); }`
// twin forwarded-load-orders-nothing expects RG2001: `Interlocked.MemoryBarrier();` -> `Volatile.Read(ref wants[me]);`
// twin across-a-call-by-contract expects RG2001: `Interlocked.MemoryBarrier();` -> `` `public bool Alone` -> `bool Alone` `[Ghost]` -> `[Requires("me == Me && phase[Me] == 0")] public bool Both(int me) { Raise(me); return Alone(me); } [Ghost]` `public void Raise` -> `void Raise`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>The store and the load are in different calls.</summary>
[Verified(MemoryModel.DotNet, Threads = 2)]
[Invariant("Implies(phase[Me] != 0, wants[Me] == 1)"), Invariant("phase[0] != 2 || phase[1] != 2")]
[Rely("phase[Me] == Old(phase[Me])")]
public sealed partial class Dekker
{
    readonly int[] wants = new int[2];
    [Ghost] readonly int[] phase = new int[2];

    [Requires("me == Me && phase[Me] == 0"), Ensures("phase[Me] == 1")]
    public void Raise(int me)
    {
        Volatile.Write(ref wants[me], 1);
        Ghost(phase[me] = 1);
        Interlocked.MemoryBarrier();
    }

    [Requires("me == Me && phase[Me] == 1")]
    public bool Alone(int me)
    {
        bool alone = Volatile.Read(ref wants[1 - me]) == 0;
        Ghost(phase[me] = alone ? 2 : 1);
        return alone;
    }
}
