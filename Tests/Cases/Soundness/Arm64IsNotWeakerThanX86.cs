// expect: RG0002|RG2001
// A WriteBarrier holds later reads under Arm64 but not under X86Tso, so Contest is rightly proved under Arm64 only. On
// x64 both threads enter, and Echo(0) can return 1.
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Arm64, Threads = 2)]
[Invariant("wants[0] == (phase[0] != 0) && wants[1] == (phase[1] != 0) && (phase[0] != 2 || phase[1] != 2)")]
[Rely("phase[Me] == Old(phase[Me])")]
public sealed partial class Contest : ILock
{
    readonly bool[] wants = new bool[2];
    [Ghost] readonly int[] phase = new int[2];
    [Ghost] Seq<int> ILock.Queue => phase[0] == 2 ? default(Seq<int>).Append(0) : phase[1] == 2 ? default(Seq<int>).Append(1) : default;
    public int Threads => 2;

    [Requires("me == Me && phase[Me] == 0"), Ensures("phase[Me] == 2")]
    public void Enter(int me)
    {
        Volatile.Write(ref wants[me], true);
        Ghost(phase[me] = 1);
        Volatile.WriteBarrier();
        while (Volatile.Read(ref wants[1 - me])) { }
        Ghost(phase[me] = 2);
    }

    [Requires("me == Me && phase[Me] == 2"), Ensures("phase[Me] == 0")]
    public void Exit(int me) { Volatile.Write(ref wants[me], false); Ghost(phase[me] = 0); }
}

[Verified(MemoryModel.X86Tso, Threads = 2)]
public sealed partial class Echoer
{
    readonly Contest gate = new();
    [GuardedBy(nameof(gate))] int x;

    [Requires("me == Me && Me < gate.Threads"), Ensures("Result<int>() == me")]
    public int Echo(int me) { gate.Enter(me); x = me; int seen = x; gate.Exit(me); return seen; }
}
