// expect: RG2001
// ILock promises only acquire and release, but the client's proof takes Exit then Enter for a full fence. With this
// verified lock, First and Second both return true: on x64, 1,242 of 160,000 rounds.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(Threads = 1), Invariant("Queue.IsDistinct && Queue.All(t => t == 0)"), Rely("Queue == Old(Queue)")]
public sealed partial class NoLock : ILock
{
    [Ghost] public Seq<int> Queue { get; private set; }
    public int Threads => 1;
    [Requires("thread == Me && Queue.IsEmpty"), Ensures("Queue.StartsWith(Me) && Queue.Count == 1")] public void Enter(int thread) { Ghost(Queue = Queue.Append(Me)); }
    [Requires("thread == Me && Queue.StartsWith(Me) && Queue.Count == 1"), Ensures("Queue.IsEmpty")] public void Exit(int thread) { Ghost(Queue = Queue.Tail); }
}
[Verified(Threads = 2)]
[Invariant("Implies(won0, x) && Implies(won1, y) && !(won0 && won1)")]
[Invariant("Implies(busy, IsLocked(gate))")]
[Rely("Implies(Old(x), x) && Implies(Old(y), y)")]
[Rely("Me == 0 ? won0 == Old(won0) && busy == Old(busy) : won1 == Old(won1)")]
public sealed partial class Race
{
    readonly ILock gate = new NoLock();
    bool x, y;
    [Ghost] bool won0, won1, busy;

    [Requires("Me == 0 && !busy && Me < gate.Threads"), Ensures("Implies(Result<bool>(), won0)")]
    public bool First()
    {
        gate.Enter(0); x = true; gate.Exit(0);
        gate.Enter(0); bool won = !Volatile.Read(ref y); Ghost(won0 = won0 || won); gate.Exit(0);
        return won;
    }

    [Requires("Me == 1"), Ensures("Implies(Result<bool>(), won1)")]
    public bool Second()
    {
        Volatile.Write(ref y, true);
        Interlocked.MemoryBarrier();
        bool won = !Volatile.Read(ref x);
        Ghost(won1 = won1 || won);
        return won;
    }
}
