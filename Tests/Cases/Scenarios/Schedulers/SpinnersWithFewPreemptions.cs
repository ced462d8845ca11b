// expect: RG3001
// twin two-parties expects clean: `< 3` -> `< 2`
// Each thread waits for the other for ever, and that needs no preemption.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario(Preemptions = 2)]
public sealed class SpinnersWithFewPreemptions
{
    int arrived;
    int cancelled;

    void Meet()
    {
        Interlocked.Exchange(ref cancelled, 0);
        Interlocked.Increment(ref arrived);
        while (Volatile.Read(ref arrived) < 3 && Volatile.Read(ref cancelled) == 0)
            Thread.Yield();
    }

    [Thread] void A() => Meet();
    [Thread] void B() => Meet();
}
