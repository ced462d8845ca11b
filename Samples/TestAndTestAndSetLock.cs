using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// A spin lock for any number of threads. Waiters only read until it looks free, so they share its cache line
/// instead of fighting for it. It is neither fair nor reentrant.
/// </summary>
[Verified, DeadlockFree]
[Invariant("state == (holder == Nobody ? Free : Taken)")]
[Rely("(holder == Me) == (Old(holder) == Me)")]
[Guarantee(
    "holder == Old(holder) || (Old(holder) == Nobody && holder == Me) || (Old(holder) == Me && holder == Nobody)"
)]
public sealed partial class TestAndTestAndSetLock : ILock
{
    const int Free = 0;
    const int Taken = 1;

    int state;

    [Ghost]
    int holder = Nobody;

    /// <inheritdoc/>
    public int Threads => int.MaxValue;

    [Ghost]
    Seq<int> ILock.Queue => holder == Nobody ? default : default(Seq<int>).Append(holder);

    /// <summary>Waits for the lock and takes it.</summary>
    [Requires("holder != Me"), Ensures("holder == Me"), Fence(Ordering.Acquire)]
    public void Enter()
    {
        var spinner = new SpinWait();
        while (Interlocked.Exchange(ref state, Taken) != Free)
        {
            while (Volatile.Read(ref state) != Free)
            {
                WaitsFor(holder);
                spinner.SpinOnce();
            }
        }
        Ghost(holder = Me);
    }

    /// <summary>Gives the lock up.</summary>
    [Requires("holder == Me"), Ensures("holder != Me"), Fence(Ordering.Release)]
    public void Exit()
    {
        Volatile.Write(ref state, Free);
        Ghost(holder = Nobody);
    }

    void ILock.Enter(int thread) => Enter();

    void ILock.Exit(int thread) => Exit();
}
