// expect: clean
// twin touched-after-it-is-stored expects RG1008: `slot = job; }` -> `slot = job; } job->Cost = 2;`
// twin stored-twice expects RG1011: `slot = job; }` -> `slot = job; spare = job; }`
// twin overwritten expects RG1011: `if (slot != null) spare = slot;` -> ``
// twin left-in-its-field expects RG1008: `job = slot; slot = null;` -> `job = slot;`
// twin unguarded-place expects RG0002: `[GuardedBy(nameof(gate))] Job* slot` -> `Job* slot`
// twin never-freed expects RG1011: `NativeMemory.Free(job);` -> ``
// twin freed-twice expects RG1009: `NativeMemory.Free(job);` -> `NativeMemory.Free(job); NativeMemory.Free(job);`
// twin freed-in-its-field expects RG1011: `NativeMemory.Free(spare2);` -> `NativeMemory.Free(spare2); NativeMemory.Free(slot);`
using System.Runtime.InteropServices;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public unsafe partial class Desk
{
    readonly object gate = new();
    [GuardedBy(nameof(gate))] Job* slot, spare;

    public void Post()
    {
        var job = (Job*)NativeMemory.AllocZeroed((nuint)sizeof(Job));
        job->Cost = 1;
        lock (gate)
        {
            Job* spare2 = spare;
            spare = null;
            NativeMemory.Free(spare2);
            if (slot != null) spare = slot;
            slot = job; }
    }

    public int Take()
    {
        Job* job;
        lock (gate) { job = slot; slot = null; }
        int cost = job == null ? 0 : job->Cost;
        NativeMemory.Free(job);
        return cost;
    }

    [Token] struct Job { public int Cost; }
}
