// expect: clean
// twin another-method-breaks-the-cycle expects RG1001: `ready[thread] = true; }` -> `ready[thread] = false; }`
// twin leaving-forgets-the-inner-lock expects RG1001|RG1002: `Requires("thread == Me && Me < 2 && holder == Me && ready[Me] && Holds(inner)")` -> `Requires("thread == Me && Me < 2 && holder == Me && ready[Me]")` ` && !Holds(inner)")]` -> `")]` `Monitor.Exit(inner);` -> ``
// twin static-precondition expects RG0002: `readonly bool[] ready = [true, true];` -> `static readonly bool[] ready = [true, true];`
// twin registers-itself expects RG0003: `Monitor.Enter(inner);` -> `Monitor.Enter(inner); Outside.Last = this;`
// twin calls-another-lock-class expects RG0003: `Monitor.Enter(inner);` -> `Monitor.Enter(inner); Other.Count();`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Outside
{
    public static object? Last;
}

[Verified, Invariant("calls >= 0")]
public static partial class Other
{
    static int calls;

    public static void Count() => Interlocked.Exchange(ref calls, 1);
}

[Verified(MemoryModel.Sequential, Threads = 2)]
[Invariant("state == (holder == Nobody ? 0 : 1)")]
[Rely("(holder == Me) == (Old(holder) == Me)")]
public sealed partial class Wrapping : ILock
{
    readonly object inner = new();
    [GuardedBy("t => t == Me")] readonly bool[] ready = [true, true];
    int state;
    [Ghost] int holder = Nobody;

    public int Threads => 2;

    [Ghost] Seq<int> ILock.Queue => holder == Nobody ? default : default(Seq<int>).Append(holder);

    [Requires("thread == Me && Me < 2 && holder != Me && ready[Me]"), Ensures("holder == Me && ready[Me] && Holds(inner)")]
    public void Enter(int thread)
    {
        while (Interlocked.CompareExchange(ref state, 1, 0) != 0) { }
        Ghost(holder = Me);
        Monitor.Enter(inner);
    }

    [Requires("thread == Me && Me < 2 && holder == Me && ready[Me] && Holds(inner)"), Ensures("holder != Me && ready[Me] && !Holds(inner)")]
    public void Exit(int thread)
    {
        Monitor.Exit(inner);
        Volatile.Write(ref state, 0);
        Ghost(holder = Nobody);
    }

    [Requires("thread == Me")]
    public void Reset(int thread) { ready[thread] = true; }
}
