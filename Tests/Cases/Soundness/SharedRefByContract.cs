// expect: RG1|RG0003
// Bump uses x atomically, so it is shared, but Drift is called by contract and its own proof takes x for its caller's
// own. Real run: two threads call Bump(ref shared), and it returns non-zero.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public static partial class Stats
{
    [Ensures("Result<int>() == 0")]
    public static int Bump(ref int x) { Interlocked.Increment(ref x); return Drift(ref x); }

    [Ensures("Result<int>() == 0")]
    static int Drift(ref int x) { int a = x; Thread.Yield(); return x - a; }
}
