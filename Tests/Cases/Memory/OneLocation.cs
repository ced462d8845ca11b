// expect: clean
// twin two-locations expects RG2001: `Volatile.Write(ref second, 1)` -> `second = 1`
#pragma warning disable RG0010 // A type here has no clause on purpose.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public partial class OneLocation
{
    static int first, second;

    public void Again() { first = 0; Interlocked.MemoryBarrier(); first = 1; first = 2; Volatile.Write(ref second, 1); Interlocked.MemoryBarrier(); }

    public void Alone() => first = 3;
}
