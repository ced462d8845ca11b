namespace RgCheck;

/// <summary>
/// A condition variable for an <see cref="ILock"/>, with Mesa semantics: a signal only makes a waiter ready, so what it
/// waited for may be false again when it has the lock back. A signal that finds no waiter is lost.
/// </summary>
public sealed class ConditionVariable
{
    readonly object sync = new();
    long arrived,
        woken;

    /// <summary>Gives the lock up, sleeps until it is signalled, and takes the lock back.</summary>
    /// <param name="gate">A lock that this thread holds.</param>
    /// <param name="thread">The id of this thread.</param>
    public void Wait(ILock gate, int thread)
    {
        lock (sync)
        {
            long turn = ++arrived;
            gate.Exit(thread);
            while (woken < turn)
                Monitor.Wait(sync);
        }
        gate.Enter(thread);
    }

    /// <summary>Wakes the thread that has waited longest, if there is one.</summary>
    public void Signal() => Wake(1);

    /// <summary>Wakes every thread that waits.</summary>
    public void Broadcast() => Wake(long.MaxValue);

    void Wake(long most)
    {
        lock (sync)
        {
            woken += Math.Min(most, arrived - woken);
            Monitor.PulseAll(sync);
        }
    }
}
