// expect: clean
// twin exchange expects RG1007: `Interlocked.CompareExchange(ref startedAt, DateTime.UtcNow.Ticks, 0)` -> `Interlocked.Exchange(ref startedAt, 0)`
// Only one compare-and-swap from zero succeeds, since the clock is never zero.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class ThrottleByTimestamp
{
    long startedAt;
    int winners;

    void Start()
    {
        if (Interlocked.CompareExchange(ref startedAt, DateTime.UtcNow.Ticks, 0) == 0)
            Interlocked.Increment(ref winners);
    }

    [Thread] void A() => Start();
    [Thread] void B() => Start();
    [Finally] void Check() => Assert(winners == 1);
}
