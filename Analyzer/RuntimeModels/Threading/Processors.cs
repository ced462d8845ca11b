namespace RgCheck.RuntimeModels.Threading;

/// <summary>A thread that has preemption on may be on any CPU. The real class picks one by the thread's id.</summary>
[Replaces("RgCheck.Processors")]
static class Processors
{
    const string ProcessorsType = "RgCheck.Processors, RgCheck.Annotations";

    public static int get_Current(object self)
    {
        int cpu = HeldBy(self);
        if (cpu >= 0)
            return cpu;

        cpu = 0;
        while (cpu + 1 < CountOf(self) && Choose())
            cpu++;

        return cpu;
    }

    [Calls(ProcessorsType, "Held")]
    static extern int HeldBy(object self);

    [Calls(ProcessorsType, "get_Count")]
    static extern int CountOf(object self);
}
