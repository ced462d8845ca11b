namespace RgCheck.RuntimeModels.Threading;

/// <summary>A wait that is registered with the pool is a logical thread, which waits for the handle or to be unregistered.</summary>
[Replaces("System.Threading.PortableThreadPool", "System.Threading.RegisteredWaitHandle")]
static unsafe class RegisteredWaits
{
    const string CallbackType = "System.Threading._ThreadPoolWaitOrTimerCallback";

    public static RegisteredWaitHandle RegisterWaitForSingleObject(
        WaitHandle waitObject,
        WaitOrTimerCallback callBack,
        object? state,
        uint timeout,
        bool executeOnlyOnce,
        bool flowExecutionContext
    )
    {
        ArgumentNullException.ThrowIfNull(waitObject);
        ArgumentNullException.ThrowIfNull(callBack);
        object callback = NewObject(TypeNatives.CoreType(CallbackType));
        ConstructCallback(callback, callBack, state, flowExecutionContext);

        var registration = new Registration(
            WaitHandles.Open(waitObject.SafeWaitHandle),
            callback,
            (int)timeout,
            executeOnlyOnce
        );
        var handle = (RegisteredWaitHandle)NewObject(typeof(RegisteredWaitHandle));
        AnnexOf<Registration>(handle) = registration;
        StartThread(&Serve, registration, ThreadRole.WorkItem);
        return handle;
    }

    public static bool Unregister(RegisteredWaitHandle self, WaitHandle? waitObject)
    {
        if (waitObject is not null)
            throw Refuse("asks to be signalled when a registered wait has ended");

        AnnexOf<Registration>(self).Unregistered.Signal(1, out int timesBefore);
        return timesBefore == 0;
    }

    static void Serve(object started)
    {
        var registration = (Registration)started;
        Threads.JoinPool();
        do
        {
            int result = Waitable.Wait(
                [registration.Unregistered, registration.Awaited],
                needsAll: false,
                registration.Timeout
            );
            if (result == 0)
                return;

            Perform(registration.Callback, timedOut: result == Waitable.TimedOut);
        } while (!registration.RunsOnce);
    }

    [Calls(CallbackType, ".ctor")]
    static extern void ConstructCallback(
        object self,
        WaitOrTimerCallback callback,
        object? state,
        bool flowExecutionContext
    );

    [Calls(CallbackType, "PerformWaitOrTimerCallback")]
    static extern void Perform(object callback, bool timedOut);

    sealed record Registration(Waitable Awaited, object Callback, int Timeout, bool RunsOnce)
    {
        public Waitable Unregistered { get; } = new(WaitableKind.ManualResetEvent, 0, 1);
    }
}
