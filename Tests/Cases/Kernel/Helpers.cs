// expect: clean
// twin ghost-code-asks-who-owns expects RG1009|RG1011: `Free(job); }` -> `Note(job); Free(job); NativeMemory.Free(job); }`
// twin an-invariant-on-a-token expects RG0002: `[Verified]` -> `[Verified, Invariant("slot == null || slot->Cost >= 0")]`
// twin a-static-place expects RG0002: `[GuardedBy(nameof(gate))] Job* slot;` -> `[GuardedBy("Me == 0")] static Job* slot;`
// twin a-public-static-method expects RG0002: `public void Count()` -> `public static void Spin() => Free(New()); public void Count()`
// twin the-wrong-cpu expects RG1002: `return cpus.Current;` -> `return 0;`
// twin preemption-in-a-constructor expects RG0003: `public void Count()` -> `public Pool() { cpus.DisablePreemption(); cpus.EnablePreemption(); } public void Count()`
// twin waits-on-no-lock expects RG1009: `counts[cpu]++;` -> `new ConditionVariable().Wait(null!, 0);`
using System.Runtime.InteropServices;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public unsafe partial class Pool
{
    readonly object gate = new();
    readonly Processors cpus = new(2);
    [GuardedBy(nameof(cpus))] readonly int[] counts = new int[2];
    [GuardedBy(nameof(gate))] Job* slot;
    [Ghost, GuardedBy("Me == 0")] bool had;

    [Requires("Me == 0")]
    public void Replace() { Job* job = New(); lock (gate) { Job* old = slot; slot = job; job = old; } if (job == null) return; Free(job); }

    public void Count() { int cpu = Pin(); counts[cpu]++; cpus.EnablePreemption(); }

    [Ensures("Holds(cpus, Result<int>()) && 0 <= Result<int>() && Result<int>() < 2")]
    int Pin() { cpus.DisablePreemption(); return cpus.Current; }

    [Ensures("Owns(Result<Ptr<Job>>())")] static Job* New() => (Job*)NativeMemory.AllocZeroed((nuint)sizeof(Job));

    [Requires("Owns(job)")] static void Free(Job* job) => NativeMemory.Free(job);

    [Requires("Me == 0"), Ensures("had == Owns(job)")] void Note(Job* job) => Ghost(had = Owns(job));

    [Token] struct Job { public int Cost; }
}
