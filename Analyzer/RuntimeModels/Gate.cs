namespace RgCheck.RuntimeModels;

/// <summary>
/// A reentrant lock with a queue of threads that wait for a pulse. It lives in an annex. Only its holder writes anything
/// but the owner, and a thread reads the owner plainly only to ask whether that is itself.
/// <para>
/// A finite timeout may expire at any moment. So a timed entry is a single try: an entry that succeeds after waiting is
/// the same as a try that comes later.
/// </para>
/// </summary>
struct Gate
{
    int owner;
    int depth;
    Waiter? firstWaiter;

    public readonly bool IsMine => owner == ThreadNumber();

    public bool Enter(int timeout)
    {
        if (IsMine)
        {
            depth++;
            return true;
        }

        if (timeout != Timeout.Infinite)
            return TryLock(ref owner, ThreadNumber()) == 0;

        TakeLock(ref owner, ThreadNumber());
        return true;
    }

    public void Exit()
    {
        ThrowUnlessMine();
        if (depth > 0)
            depth--;
        else
            ReleaseLock(ref owner);
    }

    public bool Wait(int timeout)
    {
        ThrowUnlessMine();
        var waiter = new Waiter(timeout);
        Waiter.Append(ref firstWaiter, waiter);
        int heldDepth = depth;
        depth = 0;
        ReleaseLock(ref owner);

        // The wait is decided here, before the lock is back, so a pulse may come too late.
        bool wasPulsed = waiter.Wait();
        TakeLock(ref owner, ThreadNumber());
        depth = heldDepth;
        if (!wasPulsed)
            Waiter.Remove(ref firstWaiter, waiter);

        return wasPulsed;
    }

    public void Pulse(bool wakesAll)
    {
        ThrowUnlessMine();
        while (firstWaiter is { } waiter)
        {
            firstWaiter = waiter.Next;
            bool woke = waiter.TryWake();

            // A waiter whose time has just run out may still be in the queue, and then the pulse is lost on it.
            if (!wakesAll && (woke || Choose()))
                return;
        }
    }

    readonly void ThrowUnlessMine()
    {
        if (!IsMine)
            throw new SynchronizationLockException();
    }
}
