// expect: RG3001
// twin pulse-all expects clean: `ready = true;` -> `ready = true; Monitor.PulseAll(gate);`
// The pulse goes to the waiter that has just timed out, whose Wait gives false, so the other sleeps for ever.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class PulseSwallowedByTimeout
{
    readonly object gate = new();
    bool ready;

    [Thread]
    void Impatient()
    {
        lock (gate)
        {
            if (!ready && Monitor.Wait(gate, 1))
                Monitor.Pulse(gate);
        }
    }

    [Thread]
    void Patient()
    {
        lock (gate)
        {
            while (!ready)
                Monitor.Wait(gate);
        }
    }

    [Thread]
    void Setter()
    {
        lock (gate)
        {
            ready = true;
            Monitor.Pulse(gate);
        }
    }
}
