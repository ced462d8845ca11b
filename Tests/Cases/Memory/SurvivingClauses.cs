// expect: clean
// twin not-transitive-alone expects RG2001: `Ghost(round = 1 + 0);` -> `Ghost(round = 2);`
// twin fenced expects clean: `Ghost(round = 1 + 0);` -> `Ghost(round = 2);` `int seen` -> `Thread.MemoryBarrier(); int seen`
// twin ghost-code-of-a-load-in-between expects RG2001: `int seen` -> `Volatile.Read(ref other); Ghost(round = 2); Volatile.Read(ref other); Ghost(round = 1); int seen`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>The second clause is transitive only with the first, which a step that changes <c>round</c> does not keep.</summary>
[Verified(MemoryModel.X86Tso)]
[Rely("Implies(Me == 0, round == Old(round))")]
[Rely("Implies(Me == 0 && round == 1 && Old(round) == 1, value == Old(value))")]
public sealed partial class Survivors
{
    int value, flag, other;
    [Ghost] int round = 1;

    [Requires("Me == 0 && round == 1")]
    public void Run()
    {
        Volatile.Write(ref flag, 1);
        Ghost(round = 1 + 0);
        Volatile.Write(ref flag, 2);
        Ghost(round = 1);
        int seen = Volatile.Read(ref value);
        Assert(seen == value);
    }
}
