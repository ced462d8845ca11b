// expect: clean
// twin no-signal expects RG1003|RG3001: `Monitor.PulseAll(gate);` -> ``
// twin wakes-only-one expects RG1003|RG3001: `Monitor.PulseAll(gate);` -> `Monitor.Pulse(gate);`
// twin nothing-said-of-sleepers expects RG3001: `[LockInvariant("ForAll(t => SleepsOn(t) == null || (SleepsOn(t) == gate && !isOpen))")] ` -> ``
// twin no-partner-given expects RG3001: `(Given = nameof(Open))` -> ``
// twin the-partner-does-not-help expects RG3001: `isOpen = true;` -> `isOpen = isOpen;`
// twin no-wait-clause expects RG3001: `WaitsFor(isOpen ? Me : Partner);` -> ``
// twin given-names-nothing expects RG0002: `nameof(Open)` -> `"Close"`
// twin sleeps-with-another-lock expects RG3001: `lock (gate) while` -> `lock (outer) lock (gate) while`
// twin a-partner-that-cannot-come expects RG0005: `[DeadlockFree]` -> `[DeadlockFree, Requires("Me == 0")]` `[DeadlockFree(Given` -> `[Requires("Me == 0"), DeadlockFree(Given`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Latch
{
    [LockInvariant("ForAll(t => SleepsOn(t) == null || (SleepsOn(t) == gate && !isOpen))")] readonly object gate = new();
    readonly object outer = new();
    [GuardedBy(nameof(gate))] bool isOpen;

    [DeadlockFree(Given = nameof(Open))]
    public void Await()
    {
        lock (gate) while (!isOpen)
        {
            WaitsFor(isOpen ? Me : Partner);
            Monitor.Wait(gate);
        }
    }

    [DeadlockFree]
    public void Open()
    {
        lock (gate)
        {
            isOpen = true;
            Monitor.PulseAll(gate);
        }
    }
}
