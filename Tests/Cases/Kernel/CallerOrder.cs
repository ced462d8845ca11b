// expect: clean
// twin reads-before-the-caller expects RG2001: `{ Interlocked.MemoryBarrier(); return Volatile.Read(ref raised) != 0; }` -> `=> Volatile.Read(ref raised) != 0;`
// twin reads-before-the-precondition expects RG2001: `{ Interlocked.Increment(ref reads); return Volatile.Read(ref raised); }` -> `{ int seen = Volatile.Read(ref raised); Interlocked.Increment(ref reads); return seen; }`
// twin owns-before-the-precondition expects RG2002: `{ Interlocked.Increment(ref reads); return data; }` -> `{ int seen = data; Interlocked.Increment(ref reads); return seen; }`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("raised == (IsRaised ? 1 : 0)"), Rely("Implies(Old(IsRaised), IsRaised)")]
public sealed partial class Flag
{
    int raised, reads;
    [GuardedBy("IsRaised && Me == 0")] int data;

    [Ghost] public bool IsRaised { get; private set; }

    [Atomic("IsRaised")]
    public void Raise() { Interlocked.Exchange(ref raised, 1); Ghost(IsRaised = true); }

    [Atomic("Implies(Old(IsRaised), Result<bool>())")]
    public bool MayBeRaised() { Interlocked.MemoryBarrier(); return Volatile.Read(ref raised) != 0; }

    [Requires("IsRaised"), Atomic("Result<int>() == 1")]
    public int Get() { Interlocked.Increment(ref reads); return Volatile.Read(ref raised); }

    [Requires("IsRaised && Me == 0"), Atomic("true")]
    public int Data() { Interlocked.Increment(ref reads); return data; }

    [Requires("IsRaised && Me == 0")]
    public void Store(int value) => data = value;
}
