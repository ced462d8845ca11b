namespace RgCheck.RuntimeModels.Threading;

/// <summary>
/// <c>ReaderWriterLockSlim</c> runs as it is, but for its spinning. It counts its spins in two nested loops, which would
/// multiply the states by thousands and change nothing that a caller can see.
/// </summary>
[Replaces("System.Threading.ReaderWriterLockSlim", "System.Threading.ReaderWriterLockSlim+SpinLock")]
static class ReaderWriterSpinning
{
    public static bool ShouldSpinForEnterAnyRead(ReaderWriterLockSlim self) => false;

    public static bool ShouldSpinForEnterAnyWrite(ReaderWriterLockSlim self, bool isUpgradeToWrite) => false;

    public static void Enter(ref long self, int reason) => TakeLock(ref IsLocked(ref self), 1);

    [Field("System.Threading.ReaderWriterLockSlim+SpinLock", "_isLocked")]
    static extern ref int IsLocked(ref long spinLock);
}
