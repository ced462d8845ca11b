using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>Peterson's lock for threads 0 and 1, made of loads and stores only, and a count that it guards.</summary>
[Verified(MemoryModel.DotNet, Threads = 2)]
[Invariant("wants[0] == (phase[0] != Phase.Idle) && wants[1] == (phase[1] != Phase.Idle)")]
[Invariant("Implies(phase[0] == Phase.Inside, KeptOut(1)) && Implies(phase[1] == Phase.Inside, KeptOut(0))")]
[Rely("phase[Me] == Old(phase[Me])")]
public sealed partial class PetersonLock
{
    enum Phase
    {
        Idle,
        Flagged,
        Waiting,
        Inside,
    }

    readonly bool[] wants = new bool[2];
    int turn;

    [Ghost]
    readonly Phase[] phase = new Phase[2];

    [GuardedBy("phase[Me] == Phase.Inside")]
    long count;

    /// <summary>Waits for the lock and takes it, as thread <paramref name="me"/>.</summary>
    [Requires("me == Me && phase[Me] == Phase.Idle")]
    [Ensures("phase[Me] == Phase.Inside")]
    [Fence(Ordering.Acquire)]
    [StarvationFree]
    public void Enter(int me)
    {
        int other = 1 - me;
        wants[me] = true;
        Ghost(phase[me] = Phase.Flagged);
        Volatile.Write(ref turn, other);
        Ghost(phase[me] = Phase.Waiting);
        Interlocked.MemoryBarrier();

        var spinner = new SpinWait();
        while (Volatile.Read(ref wants[other]) && Volatile.Read(ref turn) != me)
        {
            WaitsFor(wants[other] && turn != me ? other : me, turn == me ? 0 : StepsToYield(phase[other]));
            spinner.SpinOnce();
        }
        Ghost(phase[me] = Phase.Inside);
    }

    /// <summary>Gives the lock up, as thread <paramref name="me"/>.</summary>
    [Requires("me == Me && phase[Me] == Phase.Inside")]
    [Ensures("phase[Me] == Phase.Idle")]
    [Fence(Ordering.Release)]
    [StarvationFree]
    [Obligation]
    public void Exit(int me)
    {
        Volatile.Write(ref wants[me], false);
        Ghost(phase[me] = Phase.Idle);
    }

    /// <summary>Adds one to the count under the lock, and returns the new count.</summary>
    [Requires("me == Me && phase[Me] == Phase.Idle"), Ensures("phase[Me] == Phase.Idle"), StarvationFree]
    public long Increment(int me)
    {
        Enter(me);
        long result = ++count;
        Exit(me);
        return result;
    }

    /// <summary>A thread that competes again gives the turn away, at the end of its phase <see cref="Phase.Flagged"/>.</summary>
    static int StepsToYield(Phase phase) =>
        phase switch
        {
            Phase.Waiting => 4,
            Phase.Inside => 3,
            Phase.Idle => 2,
            _ => 1,
        };

    bool KeptOut(int thread) => phase[thread] != Phase.Inside && (phase[thread] != Phase.Waiting || turn == 1 - thread);
}
