// expect: clean
// twin same-object expects RG1007: `new object()` -> `this`
// Each object is new, so the one that was taken out never comes back.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class AssertionOutlivesObject
{
    object? slot;

    [Thread]
    void Taker()
    {
        object? taken = Interlocked.Exchange(ref slot, null);
        if (taken is not null)
            Assert(slot != taken);
    }

    [Thread]
    void Giver()
    {
        for (int i = 0; i < 3; i++)
            Interlocked.Exchange(ref slot, new object());
    }
}
