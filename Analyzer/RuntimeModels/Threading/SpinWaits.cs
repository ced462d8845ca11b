namespace RgCheck.RuntimeModels.Threading;

/// <summary>
/// A count of spins would multiply the states. So after one spin, the count is any number to the user's code, and to the
/// runtime's so large that it stops spinning and blocks.
/// </summary>
[Replaces("System.Threading.SpinWait")]
static class SpinWaits
{
    const int YieldThreshold = 10;
    const int AboveEverySpinLimit = 1 << 20;

    public static void SpinOnce(ref SpinWait self) => Spin(ref self, IsCalledByRuntime());

    public static void SpinOnce(ref SpinWait self, int sleep1Threshold)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(sleep1Threshold, -1);
        Spin(ref self, IsCalledByRuntime());
    }

    public static bool get_NextSpinWillYield(ref SpinWait self) =>
        (self.Count >= YieldThreshold) | (ProcessorCount() == 1);

    static void Spin(ref SpinWait spinner, bool isRuntimes)
    {
        Yield();
        CountOf(ref spinner) = isRuntimes ? AboveEverySpinLimit : (int)Uncertain(YieldThreshold);
    }

    [Field("System.Threading.SpinWait", "_count")]
    static extern ref int CountOf(ref SpinWait spinner);
}

[Replaces("System.Threading.Interlocked")]
static class ProcessWideFences
{
    public static void MemoryBarrierProcessWide() => FenceAllThreads();
}
