// expect: RG3001
// twin released expects clean: `new(0)` -> `new(1)`
// Nobody ever releases the semaphore, and the heartbeats go on for ever.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario(Preemptions = 1)]
public sealed class HeartbeatWithFewPreemptions
{
    readonly SemaphoreSlim never = new(0);
    readonly Timer heartbeat;
    int busy;

    public HeartbeatWithFewPreemptions() => heartbeat = new(_ => Beat(), null, 10, 10);

    void Beat()
    {
        if (Interlocked.Exchange(ref busy, 1) == 0)
            Volatile.Write(ref busy, 0);
    }

    [Thread] void A() => never.Wait();
}
