// expect: clean
// twin unlocked expects RG1008: `lock (gate) return low;` -> `return low;`
// twin other-lock expects RG1008: `lock (gate) return low;` -> `lock (this) return low;`
// twin invariant-on-exit expects RG1003: `low = value; high = value;` -> `low = value;`
// twin invariant-on-throw expects RG1003: `low = value; high = value;` -> `low = value; if (value > 9) throw new ArgumentException(); high = value;`
// twin no-invariant expects RG1007: `[LockInvariant("low <= high")] ` -> ``
// twin forgotten-between expects RG1007: `Assert(low <= high);` -> `Assert(low == 0);`
// twin wait-gives-it-up expects RG1007: `Assert(seen <= low || seen > low);` -> `Assert(seen == low);`
// twin wait-needs-the-invariant expects RG1003: `int seen = low;` -> `int seen = low; low = 1; high = 0;`
// twin not-released expects RG1002: `finally { if (taken) Monitor.Exit(gate); }` -> `finally { }`
// twin try-may-fail expects RG1001: `if (taken) Widen();` -> `Widen();`
// twin exit-unheld expects RG1001: `if (taken) Monitor.Exit(gate);` -> `Monitor.Exit(gate);`
// twin helper-unheld expects RG1001: `lock (gate) { Widen(); lock` -> `Widen(); lock (gate) { lock`
// twin pulse-unheld expects RG1001: `public int Low() {` -> `public int Low() { Monitor.Pulse(gate);`
// twin null-lock expects RG1009: `gate = new()` -> `gate = null!`
// twin changing-lock expects RG1008: `readonly object gate` -> `object gate`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public partial class Monitors
{
    [LockInvariant("low <= high")] readonly object gate = new();
    [GuardedBy(nameof(gate))] int low, high;
    int hint;

    public int Low() { lock (gate) return low; }

    public void Set(int value) { if (hint != value) lock (gate) { low = value; high = value; Monitor.PulseAll(gate); } }

    public void Nested() { lock (gate) { Widen(); lock (gate) { Set(3); } high = int.MaxValue; } }

    public void Await() { lock (gate) { Assert(low <= high); int seen = low; Monitor.Wait(gate); Assert(seen <= low || seen > low); } }

    public void Try()
    {
        bool taken = false;
        try { Monitor.TryEnter(gate, ref taken); if (taken) Widen(); }
        finally { if (taken) Monitor.Exit(gate); }
    }

    [Requires("Holds(gate)"), Ensures("low <= high")]
    void Widen() => high = int.MaxValue;
}
