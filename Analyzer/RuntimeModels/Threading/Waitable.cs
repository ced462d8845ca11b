namespace RgCheck.RuntimeModels.Threading;

enum WaitableKind
{
    ManualResetEvent,
    AutoResetEvent,
    Semaphore,
    Mutex,
}

/// <summary>
/// What the operating system keeps for a wait handle, whose value is a reference to one of these. As in the runtime on
/// Unix, one lock guards them all. A signal is handed straight to a thread that waits, so a reset cannot take it back.
/// </summary>
sealed class Waitable(WaitableKind kind, int count, int most)
{
    public const int TimedOut = 258;

    /// <summary>Added to a position, if that is of a mutex whose owner ended without releasing it.</summary>
    const int Abandoned = 128;

    static readonly object Kernel = new();
    static Waiter? firstWaiter;

    /// <summary>The mutexes that the thread has asked for. It owns no others.</summary>
    [ThreadStatic]
    static List<Waitable>? askedFor;

    int count = count;
    int owner;
    bool isAbandoned;

    public bool IsMutex => kind == WaitableKind.Mutex;

    /// <summary>The running thread is about to end.</summary>
    public static void AbandonMutexes()
    {
        if (askedFor is null)
            return;

        lock (Kernel)
        {
            foreach (Waitable mutex in askedFor)
                mutex.AbandonIfMine();

            WakeWaiters();
        }
    }

    /// <summary>Gives the position of the one that ended the wait, or <see cref="TimedOut"/>.</summary>
    public static int Wait(Waitable[] all, bool needsAll, int timeout)
    {
        foreach (Waitable each in all)
            each.NoteIfMutex();

        var request = new Request(all, needsAll, timeout);
        lock (Kernel)
        {
            if (request.Ready() is { } ready)
                return request.Take(ready);

            if (timeout == 0)
                return TimedOut;

            Waiter.Append(ref firstWaiter, request);
        }

        // A timed wait takes the lock again, since a signal that woke it may still be filling its result in.
        bool wasWoken = request.Wait();
        lock (Kernel)
        {
            Waiter.Remove(ref firstWaiter, request);
            return wasWoken ? request.Result : TimedOut;
        }
    }

    /// <summary>Sets an event, or releases a semaphore or a mutex. False if that is not allowed.</summary>
    public bool Signal(int amount, out int previous)
    {
        lock (Kernel)
        {
            previous = count;
            if (!Add(amount))
                return false;

            WakeWaiters();
            return true;
        }
    }

    public void Reset()
    {
        lock (Kernel)
            count = 0;
    }

    static void WakeWaiters()
    {
        for (Waiter? waiter = firstWaiter; waiter is Request request; waiter = waiter.Next)
        {
            if (!request.IsOver && request.Ready() is { } ready && request.TryWake())
                request.Take(ready);
        }
    }

    void NoteIfMutex()
    {
        if (!IsMutex)
            return;

        askedFor ??= [];
        if (!askedFor.Exists(mutex => mutex == this))
            askedFor.Add(this);
    }

    void AbandonIfMine()
    {
        if (count == 0 || owner != ThreadNumber())
            return;

        count = 0;
        isAbandoned = true;
    }

    /// <summary>A mutex counts how often its owner has taken it.</summary>
    void TakeFor(int thread)
    {
        if (IsMutex)
        {
            owner = thread;
            isAbandoned = false;
            count++;
        }
        else if (kind != WaitableKind.ManualResetEvent)
        {
            count--;
        }
    }

    bool IsReadyFor(int thread) => IsMutex ? count == 0 || owner == thread : count > 0;

    bool Add(int amount)
    {
        switch (kind)
        {
            case WaitableKind.Mutex when count > 0 && owner == ThreadNumber():
                count--;
                return true;
            case WaitableKind.Semaphore when amount <= most - count:
                count += amount;
                return true;
            case WaitableKind.ManualResetEvent or WaitableKind.AutoResetEvent:
                count = 1;
                return true;
            default:
                return false;
        }
    }

    sealed class Request(Waitable[] all, bool needsAll, int timeout) : Waiter(timeout)
    {
        readonly int thread = ThreadNumber();

        public bool IsOver { get; private set; }
        public int Result { get; private set; }

        /// <summary>The result that the wait would have now; null if it has to go on.</summary>
        public int? Ready()
        {
            for (int at = 0; at < all.Length; at++)
            {
                if (all[at].IsReadyFor(thread) != needsAll)
                    return needsAll ? null : at;
            }

            return needsAll ? 0 : null;
        }

        public int Take(int ready)
        {
            Result = ready;
            foreach (Waitable taken in needsAll ? all : [all[ready]])
            {
                if (taken.isAbandoned)
                    Result = Abandoned + ready;

                taken.TakeFor(thread);
            }

            IsOver = true;
            return Result;
        }
    }
}
