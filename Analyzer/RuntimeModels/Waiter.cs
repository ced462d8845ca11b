namespace RgCheck.RuntimeModels;

/// <summary>One wait of one thread, in a list that a lock guards. It ends when it is woken or, if it has a timeout, at any moment.</summary>
class Waiter(int timeout)
{
    const int Woken = 1;
    const int TimedOut = 2;

    int state;

    public Waiter? Next;

    public static void Append(ref Waiter? first, Waiter added)
    {
        ref Waiter? end = ref first;
        while (end is not null)
            end = ref end.Next;

        end = added;
    }

    public static void Remove(ref Waiter? first, Waiter removed)
    {
        ref Waiter? link = ref first;
        while (link is not null && link != removed)
            link = ref link.Next;

        if (link is not null)
            link = removed.Next;
    }

    /// <summary>False if it timed out.</summary>
    public bool Wait()
    {
        if (timeout != Timeout.Infinite)
            return Interlocked.CompareExchange(ref state, TimedOut, 0) == Woken;

        WaitForBits(ref state, Woken);
        return true;
    }

    /// <summary>False if it has timed out already.</summary>
    public bool TryWake()
    {
        if (timeout != Timeout.Infinite)
            return Interlocked.CompareExchange(ref state, Woken, 0) == 0;

        Volatile.Write(ref state, Woken);
        return true;
    }
}
