// expect: RG0003
// Pool.Reset overwrites a verified struct that is in use. Real run: one thread loops on Reset(), and Set() on the first
// latch returns false on another within 100,000 calls.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Rely("!Old(set) || set")]
public partial struct Latch
{
    volatile bool set;
    [Ensures("Result<bool>()")] public bool Set() { set = true; Thread.SpinWait(1); return set; }
}

public static unsafe class Pool
{
    public static readonly Latch* Latches = (Latch*)System.Runtime.InteropServices.NativeMemory.AllocZeroed(4);
    public static void Reset() { *Latches = default; Latches[1] = Latches[0]; }
}
