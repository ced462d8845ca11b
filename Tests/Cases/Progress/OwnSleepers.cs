// expect: clean
// twin shared-by-instances expects RG0003: `readonly object gate = new();` -> `readonly object gate = Common;`
// twin handed-out expects RG0003: `public void Look() { }` -> `public object Look() => gate;`
// twin all-are-woken expects clean: `public void Look() { }` -> `public object Look() => gate;` `Monitor.Pulse(gate)` -> `Monitor.PulseAll(gate)`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(Threads = 2), Rely("Implies(Me == 1 || Old(ready), ready == Old(ready))")]
public sealed partial class Latch
{
    static readonly object Common = new();
    [LockInvariant("SleepsOn(1) == null && (SleepsOn(0) == null || (SleepsOn(0) == gate && !ready))")] readonly object gate = new();
    [GuardedBy(nameof(gate))] bool ready;

    [Requires("Me == 0"), DeadlockFree]
    public void Await()
    {
        lock (gate)
        {
            while (!ready) { WaitsFor(ready ? Me : 1); Monitor.Wait(gate); }
        }
    }

    [Requires("Me == 1 && !ready"), Obligation]
    public void Open() { lock (gate) { ready = true; Monitor.Pulse(gate); } }

    public void Look() { }
}
