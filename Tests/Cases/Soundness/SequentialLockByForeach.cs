// expect: RG0002
// A lock proved only under Sequential becomes an ILock by foreach, a pattern, a spread or a method group. Real run on
// x64 with Setup.ByForeach(): threads call Visit(0) and Visit(1), and Visit(0) returned 1 after about 3,000 calls.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential, Threads = 2)]
[Invariant("wants[0] == (phase[0] != 0) && wants[1] == (phase[1] != 0)")]
[Invariant("Implies(phase[0] == 3, KeptOut(1)) && Implies(phase[1] == 3, KeptOut(0))")]
[Invariant("holder == (phase[0] == 3 ? 0 : phase[1] == 3 ? 1 : -1)")]
[Rely("phase[Me] == Old(phase[Me])")]
public sealed partial class Peterson : ILock
{
    readonly bool[] wants = new bool[2];
    volatile int turn;
    [Ghost] readonly int[] phase = new int[2];
    [Ghost] int holder = -1;
    [Ghost] public Seq<int> Queue => holder < 0 ? default : default(Seq<int>).Append(holder);
    public int Threads => 2;

    [Requires("me == Me && phase[Me] == 0"), Ensures("phase[Me] == 3")]
    public void Enter(int me)
    {
        Volatile.Write(ref wants[me], true);
        Ghost(phase[me] = 1);
        turn = 1 - me;
        Ghost(phase[me] = 2);
        while (Volatile.Read(ref wants[1 - me]) && turn != me) { }
        Ghost(phase[me] = 3);
        Ghost(holder = me);
    }

    [Requires("me == Me && phase[Me] == 3"), Ensures("phase[Me] == 0")]
    public void Exit(int me) { Volatile.Write(ref wants[me], false); Ghost(phase[me] = 0); Ghost(holder = -1); }

    bool KeptOut(int t) => phase[t] != 3 && (phase[t] != 2 || turn == 1 - t);
}

[Verified]
public sealed partial class Client
{
    readonly ILock gate;
    [GuardedBy(nameof(gate))] int last;
    [Requires("gate != null")] public Client(ILock gate) => this.gate = gate;

    [Requires("me == Me && me < gate.Threads"), Ensures("Result<int>() == me")]
    public int Visit(int me) { gate.Enter(me); Volatile.Write(ref last, me); Thread.SpinWait(1); int seen = Volatile.Read(ref last); gate.Exit(me); return seen; }
}

public static class Setup
{
    public static Client ByForeach() { foreach (ILock each in new System.Collections.Generic.List<Peterson> { new() }) return new(each); throw null!; }
    public static Client? ByPattern() => new Peterson() is ILock each ? new(each) : null;
    public static Client BySpread(Peterson[] all) { ILock[] locks = [.. all]; return new(locks[0]); }
    public static Client ByDelegate() { Func<ILock> make = Make; return new(make()); }
    static Peterson Make() => new();
}
