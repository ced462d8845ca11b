// expect: clean
// twin tested-once expects RG1003: `while (stock == 0)` -> `if (stock == 0)`
// twin waits-with-the-invariant-broken expects RG1003: `gate.Enter(me); while` -> `gate.Enter(me); stock -= 2; while`
// twin waits-without-the-lock expects RG1001: `gate.Enter(me); while (stock == 0)` -> `while (me > 0)`
// twin keeps-a-value-across-the-wait expects RG1007: `filled.Wait(gate, me);` -> `{ filled.Wait(gate, me); Assert(stock > 0); }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Shelf(ILock any)
{
    [LockInvariant("stock >= 0")] readonly ILock gate = any ?? throw new ArgumentNullException(nameof(any));
    readonly ConditionVariable filled = new();
    [GuardedBy(nameof(gate))] int stock;

    [Requires("me == Me && Me < gate.Threads")]
    public void Take(int me)
    {
        gate.Enter(me); while (stock == 0)
            filled.Wait(gate, me);
        stock--;
        gate.Exit(me);
    }

    [Requires("me == Me && Me < gate.Threads")]
    public void Fill(int me)
    {
        gate.Enter(me);
        stock = 5;
        filled.Broadcast();
        gate.Exit(me);
    }
}
