// expect: RG1|RG0003
// 'using (gate)' runs the lock's Dispose, which frees it, but the client's book still says that it holds the lock. Real
// run: two threads call Visit(1) and Visit(2), and Visit(1) returns 2.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("owner == 0 || (holder == Me) == (owner == Environment.CurrentManagedThreadId)")]
[Rely("Mine == Old(Mine)")]
public sealed partial class OwnerLock : ILock, IDisposable
{
    int owner;
    [Ghost] int holder;
    [Ghost] bool Mine => owner != 0 && holder == Me;
    [Ghost] Seq<int> ILock.Queue => owner == 0 ? default : default(Seq<int>).Append(holder);
    public int Threads => int.MaxValue;

    [Requires("!Mine"), Ensures("Mine")]
    public void Enter()
    {
        while (true) if (Interlocked.CompareExchange(ref owner, Environment.CurrentManagedThreadId, 0) == 0) { Ghost(holder = Me); return; }
    }

    [Requires("Mine"), Ensures("!Mine")] public void Exit() => Volatile.Write(ref owner, 0);
    public void Dispose() => Interlocked.CompareExchange(ref owner, 0, Environment.CurrentManagedThreadId);
    void ILock.Enter(int thread) => Enter();
    void ILock.Exit(int thread) => Exit();
}

[Verified]
public sealed partial class Client
{
    readonly OwnerLock gate = new();
    [GuardedBy(nameof(gate))] int last;

    [Ensures("Result<int>() == value")]
    public int Visit(int value)
    {
        gate.Enter();
        using (gate) last = value;
        Thread.Yield();
        int seen = last;
        gate.Exit();
        return seen;
    }
}
