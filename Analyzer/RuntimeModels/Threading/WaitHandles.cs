using Microsoft.Win32.SafeHandles;

namespace RgCheck.RuntimeModels.Threading;

/// <summary>The calls of the operating system under events, semaphores and mutexes. Named ones are not modelled.</summary>
[Replaces("Interop+Kernel32", "System.Threading.WaitHandle", "System.Threading.Mutex")]
static class WaitHandles
{
    const uint ManualResetFlag = 1;
    const uint InitiallySetFlag = 2;

    public static SafeWaitHandle CreateEventEx(nint attributes, string? name, uint flags, uint access)
    {
        WaitableKind kind =
            (flags & ManualResetFlag) != 0 ? WaitableKind.ManualResetEvent : WaitableKind.AutoResetEvent;
        return HandleOf(new(kind, (flags & InitiallySetFlag) != 0 ? 1 : 0, 1));
    }

    public static SafeWaitHandle CreateSemaphoreEx(
        nint attributes,
        int initialCount,
        int maximumCount,
        string? name,
        uint flags,
        uint access
    ) => HandleOf(new(WaitableKind.Semaphore, initialCount, maximumCount));

    public static void CreateMutexCore(Mutex self, bool initiallyOwned)
    {
        var mutex = new Waitable(WaitableKind.Mutex, 0, 0);
        if (initiallyOwned)
            Waitable.Wait([mutex], needsAll: false, timeout: 0);

        self.SafeWaitHandle = HandleOf(mutex);
    }

    public static bool SetEvent(SafeWaitHandle handle) => Open(handle).Signal(1, out _);

    public static bool ResetEvent(SafeWaitHandle handle)
    {
        Open(handle).Reset();
        return true;
    }

    public static bool ReleaseSemaphore(SafeWaitHandle handle, int releaseCount, out int previousCount) =>
        Open(handle).Signal(releaseCount, out previousCount);

    public static bool ReleaseMutex(SafeWaitHandle handle) => Open(handle).Signal(1, out _);

    public static bool CloseHandle(nint handle) => true;

    public static int WaitOneCore(nint waitHandle, int millisecondsTimeout, bool useTrivialWaits) =>
        Waitable.Wait([WaitableOf(waitHandle)], needsAll: false, millisecondsTimeout);

    public static int WaitMultipleIgnoringSyncContextCore(
        ReadOnlySpan<nint> waitHandles,
        bool waitAll,
        int millisecondsTimeout
    )
    {
        var all = new Waitable[waitHandles.Length];
        for (int at = 0; at < all.Length; at++)
        {
            if (waitAll && waitHandles[..at].Contains(waitHandles[at]))
                throw new DuplicateWaitObjectException();

            all[at] = WaitableOf(waitHandles[at]);
        }

        return Waitable.Wait(all, waitAll, millisecondsTimeout);
    }

    public static int SignalAndWaitCore(nint waitHandleToSignal, nint waitHandleToWaitOn, int millisecondsTimeout)
    {
        Waitable signalled = WaitableOf(waitHandleToSignal);
        if (!signalled.Signal(1, out _))
            throw signalled.IsMutex ? new ApplicationException() : new InvalidOperationException();

        return WaitOneCore(waitHandleToWaitOn, millisecondsTimeout, useTrivialWaits: false);
    }

    internal static Waitable Open(SafeWaitHandle handle)
    {
        ObjectDisposedException.ThrowIf(handle.IsClosed, handle);
        return WaitableOf(handle.DangerousGetHandle());
    }

    static SafeWaitHandle HandleOf(Waitable waitable) => new(Unsafe.As<Waitable, nint>(ref waitable), ownsHandle: true);

    static Waitable WaitableOf(nint handle) => Unsafe.As<nint, Waitable>(ref handle);
}
