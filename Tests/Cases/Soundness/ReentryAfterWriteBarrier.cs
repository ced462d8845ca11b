// expect: RG2001
// A recursive entry writes nothing shared, so WriteBarrier + entry is no full fence: First and Second both return true.
// Confirmed on x64: 92 of 20,000 rounds.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(Threads = 2)]
[Invariant("Implies(won0, x) && Implies(won1, y) && !(won0 && won1)")]
[Invariant("Implies(busy, IsLocked(gate))")]
[Rely("Implies(Old(x), x) && Implies(Old(y), y)")]
[Rely("Me == 0 ? won0 == Old(won0) && busy == Old(busy) : won1 == Old(won1)")]
public sealed partial class Race
{
    readonly Lock gate = new();
    bool x, y;
    [Ghost] bool won0, won1, busy;

    [Requires("Me == 0 && !busy"), Ensures("Implies(Result<bool>(), won0)")]
    public bool First()
    {
        lock (gate)
        {
            Ghost(busy = true);
            x = true; Volatile.WriteBarrier();
            bool won;
            lock (gate) { won = !Volatile.Read(ref y); Ghost(won0 = won0 || won); Ghost(busy = false); }
            return won;
        }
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
