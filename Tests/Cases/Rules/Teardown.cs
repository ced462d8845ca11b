// expect: clean
// twin a-lock-may-be-kept expects RG1008|RG1007|RG1009: `public void Add()` -> `[Ensures("Holds(gate)")] public void Keep() { Monitor.Enter(gate); count = -1; } public void Add()`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Ledger
{
    [LockInvariant("count >= 0")] readonly object gate = new();
    [GuardedBy(nameof(gate))] int count;

    public void Add()
    {
        lock (gate)
            count = 1;
    }

    [Teardown] public void End() => Assert(count >= 0);
}
