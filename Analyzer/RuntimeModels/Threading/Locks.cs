namespace RgCheck.RuntimeModels.Threading;

/// <summary><c>System.Threading.Lock</c>, which has nothing to do with the monitor of the same object.</summary>
[Replaces("System.Threading.Lock")]
static class Locks
{
    public static void Constructor(object self) { }

    /// <summary>Every way to enter ends here. Zero says that the lock was not taken.</summary>
    public static int TryEnter_Inlined(object self, int timeoutMs) =>
        AnnexOf<Gate>(self).Enter(timeoutMs) ? ThreadNumber() : 0;

    public static void Exit(object self) => AnnexOf<Gate>(self).Exit();

    public static void Exit(object self, int currentThreadId) => Exit(self);

    public static bool get_IsHeldByCurrentThread(object self) => AnnexOf<Gate>(self).IsMine;
}
