using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// The spin lock of older Linux kernels: the counter is 1 when the lock is free, and whoever takes it to 0 holds it.
/// Linux unlocks with a plain store, which is right on x86 and wrong under .NET's memory model.
/// </summary>
/// <remarks>
/// Failed attempts push the counter below 0, and it would look free again if it wrapped. It cannot, because a waiter
/// decrements it once and then only reads. Counting the waiters is why the proof fixes the number of threads.
/// </remarks>
[Verified(MemoryModel.DotNet, Threads = MostThreads)]
[Invariant("counter <= 1 && (counter == 1) == (holder == Nobody)")]
[Invariant("counter >= -Waiters()")]
[Rely("(holder == Me) == (Old(holder) == Me)")]
[Rely("waiting[Me] == Old(waiting[Me])")]
public sealed partial class DecrementSpinLock
{
    /// <summary>How many threads the proof covers.</summary>
    public const int MostThreads = 8;

    int counter = 1;

    [Ghost]
    int holder = Nobody;

    [Ghost]
    readonly bool[] waiting = new bool[MostThreads];

    /// <summary>Waits for the lock and takes it.</summary>
    [Requires("holder != Me && !waiting[Me]"), Ensures("holder == Me && !waiting[Me]"), Fence(Ordering.Acquire)]
    public void Enter()
    {
        var spinner = new SpinWait();
        while (Interlocked.Decrement(ref counter) < 0)
        {
            Ghost(waiting[Me] = true);
            while (Volatile.Read(ref counter) <= 0)
                spinner.SpinOnce();
            Ghost(waiting[Me] = false);
        }
        Ghost(holder = Me);
    }

    /// <summary>Gives the lock up.</summary>
    [Requires("holder == Me"), Ensures("holder != Me"), Fence(Ordering.Release)]
    public void Exit()
    {
        Volatile.Write(ref counter, 1);
        Ghost(holder = Nobody);
    }

    int Waiters()
    {
        int count = 0;
        for (int thread = 0; thread < MostThreads; thread++)
            count += waiting[thread] ? 1 : 0;
        return count;
    }
}
