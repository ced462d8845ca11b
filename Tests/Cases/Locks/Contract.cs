// expect: clean
// twin not-verified expects RG0002: `public sealed class Marker { }` -> `public sealed class Marker : ILock { public int Threads => 1; public Seq<int> Queue => default; public void Enter(int thread) { } public void Exit(int thread) { } }`
// twin weak-postcondition expects RG1002: `Ensures("holder == Me")` -> `Ensures("holder != Nobody || true")`
// twin empty-queue expects RG1002: `holder == Nobody ? default : default(Seq<int>).Append(holder)` -> `default`
// twin a-queue-for-each-thread expects RG0002: `holder == Nobody ? default :` -> `holder != Me ? default :`
// twin by-covariance expects RG0002: `[Verified, Invariant("(state` -> `[Verified(MemoryModel.X86Tso), Invariant("(state` `new AnyLock<Spin>(new())` -> `(ILock[])new Spin[1]` `own.Enter(); b++; own.Exit();` -> ``
// twin under-a-public-monitor expects RG1001: `own.Enter(); b++; own.Exit();` -> `lock (this) { own.Enter(); b++; own.Exit(); }`
// twin extra-precondition expects RG1001: `Requires("holder != Me")` -> `Requires("holder != Me && Me != 3")`
// twin weak-rely expects RG1005: `Rely("(holder == Me) == (Old(holder) == Me)")` -> `Rely("Implies(Old(holder) == Me, holder == Me)")`
// twin starts-held expects RG1003: `int state; [Ghost] int holder = Nobody;` -> `int state = 1; [Ghost] int holder = 0;`
// twin throws expects RG1009: `public void Enter() {` -> `public void Enter() { if (Volatile.Read(ref state) == 1) throw new TimeoutException();`
// twin bounded expects RG1003: `[Verified, Invariant("(state` -> `[Verified(Threads = 2), Invariant("(state`
// twin no-release expects RG2001: `Atomic.Write(ref state, 0, Ordering.Release)` -> `Atomic.Write(ref state, 0, Ordering.Relaxed)`
// twin no-acquire expects RG2001: `1, Ordering.Acquire)` -> `1, Ordering.Relaxed)`
// twin stronger-model expects RG0002: `[Verified, Invariant("(state` -> `[Verified(MemoryModel.X86Tso), Invariant("(state`
// twin real-queue expects RG0002: `[Ghost] public Seq<int> Queue` -> `public Seq<int> Queue`
// twin client-reenters expects RG3002: `gate.Enter(me); a++;` -> `gate.Enter(me); gate.Enter(me); a++;`
// twin client-after-release expects RG1008: `a++; gate.Exit(me);` -> `gate.Exit(me); a++;`
// twin client-wrong-id expects RG1001: `gate.Enter(me); a++;` -> `gate.Enter(0); a++;`
// twin client-too-many expects RG1001: ` && Me < gate.Threads` -> ``
// twin client-keeps-it expects RG1002: `b++; own.Exit();` -> `b++;`
// twin client-peeks expects RG0003: `b++; own.Exit();` -> `b++; own.Peek(); own.Exit();`
// twin client-monitor expects RG1008: `own.Enter(); b++; own.Exit();` -> `lock (own) b++;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public sealed class Marker { }

[Verified, Invariant("(state == 0) == (holder == Nobody)"), Rely("(holder == Me) == (Old(holder) == Me)")]
public sealed partial class Spin : ILock
{
    int state; [Ghost] int holder = Nobody;

    public int Threads => int.MaxValue;

    [Ghost] public Seq<int> Queue => holder == Nobody ? default : default(Seq<int>).Append(holder);

    public int Peek() => Volatile.Read(ref state);

    [Requires("holder != Me"), Ensures("holder == Me")]
    public void Enter() { while (Atomic.Exchange(ref state, 1, Ordering.Acquire) != 0) { } Ghost(holder = Me); }

    [Requires("holder == Me"), Ensures("holder != Me")]
    public void Exit() { Atomic.Write(ref state, 0, Ordering.Release); Ghost(holder = Nobody); }

    void ILock.Enter(int thread) => Enter();

    void ILock.Exit(int thread) => Exit();
}

[Verified]
public partial class AnyLock<TLock> where TLock : class, ILock
{
    readonly TLock gate;
    [GuardedBy(nameof(gate))] int a;

    public AnyLock(TLock given) => gate = given ?? throw new ArgumentNullException(nameof(given));

    [Requires("me == Me && Me < gate.Threads")]
    public void Add(int me) { gate.Enter(me); a++; gate.Exit(me); }
}

[Verified]
public partial class OwnLock
{
    readonly Spin own = new();
    [GuardedBy(nameof(own))] int b;

    public void Add() { own.Enter(); b++; own.Exit(); }
}

public static class Program
{
    public static object Make() => new AnyLock<Spin>(new());
}
