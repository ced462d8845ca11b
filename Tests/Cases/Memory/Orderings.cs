// expect: clean
// twin relaxed-store expects RG2001: `true, Ordering.Release` -> `true, Ordering.Relaxed`
// twin relaxed-load expects RG2001: `ref ready, Ordering.Acquire` -> `ref ready, Ordering.Relaxed`
// twin acquire-does-not-release expects RG2001: `Atomic.Add(ref count, 1, Ordering.Release)` -> `Atomic.Add(ref count, 1, Ordering.Acquire)`
// twin release-is-not-full expects RG2002: `Atomic.Exchange(ref other, 1, Ordering.Full)` -> `Atomic.Exchange(ref other, 1, Ordering.Release)`
// twin read-cannot-release expects RG0002: `ref ready, Ordering.Acquire` -> `ref ready, Ordering.Release`
// twin not-constant expects RG0002: `true, Ordering.Release` -> `true, (Ordering)data`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(Threads = 2), Invariant("Implies(ready || count != 0, data == 1)"), Rely("Implies(Old(data) == 1, data == 1)")]
public partial class Orderings
{
    int data, count;
    bool ready;

    [Requires("Me == 0")]
    public void Send() { Volatile.Write(ref data, 1); Atomic.Write(ref ready, true, Ordering.Release); }

    [Requires("Me == 0")]
    public void Count() { Volatile.Write(ref data, 1); Atomic.Add(ref count, 1, Ordering.Release); }

    [Requires("Me == 1"), Ensures("Result<int>() == 1")]
    public int Receive() => Atomic.Read(ref ready, Ordering.Acquire) ? data : 1;
}

public class Fenced
{
    int other;

    [Fence(Ordering.Full)]
    public void Full() => Atomic.Exchange(ref other, 1, Ordering.Full);
}
