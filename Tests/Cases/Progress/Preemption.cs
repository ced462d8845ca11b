// expect: clean
// twin taken-with-preemption-on expects RG3002: `cpus.DisablePreemption(); lock (queue) { } cpus.EnablePreemption(); }` -> `lock (queue) { } }`
// twin turned-on-while-held expects RG3002: `lock (queue) { } cpus.EnablePreemption(); }` -> `lock (queue) { cpus.EnablePreemption(); } }`
// twin a-lock-that-the-scheduler-never-takes expects clean: `lock (files) { }` -> `lock (files) { cpus.DisablePreemption(); cpus.EnablePreemption(); }`
// twin preemption-stays-off expects RG3001: `int ticks = 0;` -> `int ticks = 0; while (ticks == 0) { }`
using RgCheck;
using static RgCheck.Spec;

[Verified, DeadlockFree]
public partial class Kernel
{
    readonly Processors cpus = new(2);
    readonly object queue = new(), files = new();

    public void Tick()
    {
        cpus.DisablePreemption();
        int ticks = 0;
        lock (queue)
            ticks++;
        cpus.EnablePreemption();
    }

    public void Create() { cpus.DisablePreemption(); lock (queue) { } cpus.EnablePreemption(); }

    public void Open() { lock (files) { } }
}
