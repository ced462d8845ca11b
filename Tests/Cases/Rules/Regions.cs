// expect: clean
// twin no-wait expects RG1003: `while (Volatile.Read(ref wants[1 - me]) && Volatile.Read(ref turn) != me) { }` -> ``
// twin marked-early expects RG1003: `Volatile.Write(ref wants[me], true); At("wanting");` -> `At("wanting"); Volatile.Write(ref wants[me], true);`
// twin region-ends-with-the-method expects RG1003: `Volatile.Write(ref wants[me], false);` -> `Volatile.Write(ref wants[me], false); Volatile.Write(ref turn, me);`
// twin stale-local expects RG1003: `int other = 1 - me;` -> `int other = 1 - me; if (turn == 7) { } other = 0; turn = turn;`
// twin unknown-region expects RG0002: `At("inside");` -> `At("insde");`
// twin unknown-local expects RG0002: `Local<int>(t, "other")` -> `Local<int>(t, "othre")`
// twin wrong-type expects RG0002: `Local<int>(t, "other")` -> `Local<long>(t, "other")`
// twin real-use expects RG0002: `count++;` -> `if (IsAt(0, "inside")) count++;`
// twin no-fence expects RG2001: `Interlocked.MemoryBarrier();` -> ``
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.X86Tso, Threads = 2)]
[Invariant("ForAll(t => Implies(0 <= t && t < 2, Holds(t)))"), Invariant("turn == 0 || turn == 1")]
[Rely("wants[Me] == Old(wants[Me]) && Implies(Old(turn) == Me, turn == Me)")]
public partial class Regions
{
    readonly bool[] wants = new bool[2];
    int turn;
    [GuardedBy("""IsAt(Me, "inside")""")] int count;

    [Requires("me == Me")]
    public void Increment(int me)
    {
        int other = 1 - me;
        Volatile.Write(ref wants[me], true); At("wanting");
        Volatile.Write(ref turn, other); At("waiting");
        Interlocked.MemoryBarrier();
        while (Volatile.Read(ref wants[1 - me]) && Volatile.Read(ref turn) != me) { }
        At("inside");
        count++;
        Volatile.Write(ref wants[me], false);
    }

    bool Holds(int t) => Implies(IsAt(t, "wanting") || IsAt(t, "waiting") || IsAt(t, "inside"), wants[t] && Local<int>(t, "other") == 1 - t)
        && Implies(IsAt(t, "inside"), !IsAt(1 - t, "inside") && Implies(IsAt(1 - t, "waiting"), turn == t));
}
