// expect: clean
// twin plain-flag expects RG2001: `Volatile.Write(ref ready, true);` -> `ready = true;`
// twin flag-first expects RG1003: `value = 5; Volatile.Write(ref ready, true);` -> `Volatile.Write(ref ready, true); value = 5;`
// twin plain-check expects RG2001: `if (!Volatile.Read(ref ready))` -> `if (!ready)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("Implies(ready, value == 5)"), Rely("Implies(Old(ready), ready)")]
public partial class RelatedState
{
    readonly object gate = new();
    [GuardedBy(nameof(gate))] int value;
    bool ready;

    public void Set() { lock (gate) { value = 5; Volatile.Write(ref ready, true); } }

    [Ensures("Result<int>() == 5")]
    public int Get()
    {
        if (!Volatile.Read(ref ready))
            Set2();
        lock (gate) return value;
    }

    [Ensures("ready")]
    void Set2() => Set();
}
