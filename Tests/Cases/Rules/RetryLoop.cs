// expect: clean
// twin failed-round-changes-state expects RG1002|RG1004|RG1007: `won = TryTake();` -> `{ Ghost(rounds[Me] = 1); won = TryTake(); }`
// twin wrong-exit expects RG1004|RG1003: `while (!won)` -> `while (won)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("taken == (holder != Nobody)")]
[Rely("Implies(Old(holder) == Me, holder == Me)"), Rely("rounds[Me] == Old(rounds[Me])")]
public sealed partial class Retry
{
    bool taken;
    [Ghost] int holder = Nobody;
    [Ghost] readonly int[] rounds = new int[1];

    bool TryTake() => !Interlocked.CompareExchange(ref taken, true, false);

    [Ensures("holder == Me && rounds[Me] == Old(rounds[Me])")]
    public void Take()
    {
        bool won = !Interlocked.CompareExchange(ref taken, true, false);
        while (!won)
            won = TryTake();
        Ghost(holder = Me);
    }
}
