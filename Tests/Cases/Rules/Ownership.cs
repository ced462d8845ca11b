// expect: clean
// twin not-mine expects RG1008: `slots[me] = 1;` -> `slots[1 - me] = 1;`
// twin two-owners expects RG1008: `i => i == Me` -> `i => i >= Me`
// twin can-be-taken-away expects RG1008: `[Rely("Implies(Old(turn) == Me, turn == Me)")]` -> ``
// twin changes-once-given-up expects RG1007: `Assert(baton == 7);` -> `turn = 1 - me; Assert(baton == 7); if (turn == me) Assert(baton == 7); else return;`
// twin by-reference expects RG1008: `if (turn != me)` -> `Interlocked.Increment(ref baton); if (turn != me)`
// twin foreign-array expects RG0003: `slots = new int[2];` -> `slots; public Relay(int[] given) { slots = given; }`
// twin nothing-to-guard expects RG0002: `int turn;` -> `int turn; [GuardedBy("true")] int Next => 1;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential, Threads = 2)]
[Rely("Implies(Old(turn) == Me, turn == Me)")]
public sealed partial class Relay
{
    [GuardedBy("i => i == Me")] readonly int[] slots = new int[2];
    [GuardedBy("turn == Me")] int baton;
    int turn;

    [Requires("me == Me")]
    public void Run(int me)
    {
        slots[me] = 1;
        if (turn != me)
            return;
        baton = 7;
        int mine = slots[me];
        Assert(mine == 1);
        Assert(baton == 7);
        turn = 1 - me;
    }
}
