// expect: clean
// twin lost-wake-up expects RG3001: `while (!ready) Monitor.Wait(gate);` -> `Monitor.Wait(gate);`
// twin one-pulse expects RG3001: `PulseAll` -> `Pulse`
// twin unlocked expects RG1009: `lock (gate) { ready = true;` -> `{ ready = true;`
// twin lost-update expects RG1007: `lock (counter) count++;` -> `count++;`
// twin lock-order expects RG3001: `lock (counter) count++;` -> `lock (counter) lock (gate) count++;` `Monitor.PulseAll(gate); }` -> `Monitor.PulseAll(gate); } lock (gate) lock (counter) { }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class Monitors
{
    readonly object gate = new();
    readonly Lock counter = new();
    bool ready;
    int count;

    [Thread] void First() => Await();

    [Thread] void Second() => Await();

    [Thread] void Signal() { lock (gate) { ready = true; Monitor.PulseAll(gate); } }

    [Finally] void Check() => Assert(count == 2);

    void Await() { lock (gate) { while (!ready) Monitor.Wait(gate); } lock (counter) count++; }
}
