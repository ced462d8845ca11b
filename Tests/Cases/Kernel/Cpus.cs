// expect: clean
// twin id-read-too-early expects RG1008: `cpus.DisablePreemption(); int cpu = cpus.Current;` -> `int cpu = cpus.Current; cpus.DisablePreemption();`
// twin id-kept-too-long expects RG1008: `odds[cpu]++;` -> `odds[cpu]++; cpus.EnablePreemption(); cpus.DisablePreemption(); _ = odds[cpu];`
// twin another-cpu expects RG1008: `odds[cpu]++;` -> `odds[0]++;`
// twin invariant-not-restored expects RG1003: `odds[cpu]++;` -> ``
// twin off-twice expects RG1001: `evens[cpu]++;` -> `cpus.DisablePreemption(); evens[cpu]++;`
// twin on-twice expects RG1001: `return cpu;` -> `cpus.EnablePreemption(); return cpu;`
// twin left-off expects RG1002: `cpus.EnablePreemption();` -> ``
// twin same-cpu-later expects RG1007: `Assert(now >= 0);` -> `Assert(now == cpu);`
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Tally
{
    [LockInvariant("cpu => evens[cpu] == odds[cpu]")] readonly Processors cpus = new(4);
    [GuardedBy(nameof(cpus))] readonly int[] evens = new int[4], odds = new int[4];

    public int Count()
    {
        cpus.DisablePreemption(); int cpu = cpus.Current;
        evens[cpu]++;
        odds[cpu]++;
        cpus.EnablePreemption();
        int now = cpus.Current;
        Assert(now >= 0);
        return cpu;
    }
}
