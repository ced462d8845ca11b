using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>A client that is proved once, for every <see cref="ILock"/>: money moves between two balances, and none is lost.</summary>
[Verified]
public sealed partial class Account
{
    /// <summary>What the two balances add up to.</summary>
    public const int Total = 1_000_000;

    [LockInvariant("checking >= 0 && savings >= 0 && checking == Total - savings")]
    readonly ILock gate;

    [GuardedBy(nameof(gate))]
    int checking = Total;

    [GuardedBy(nameof(gate))]
    int savings;

    /// <param name="gate">A lock that no thread holds while it calls this account.</param>
    public Account(ILock gate)
    {
        ArgumentNullException.ThrowIfNull(gate);
        this.gate = gate;
    }

    /// <summary>Moves the amount to savings, if there is as much.</summary>
    [Requires("thread == Me && Me < gate.Threads && amount >= 0")]
    public bool TrySave(int thread, int amount)
    {
        gate.Enter(thread);
        bool covered = amount <= checking;
        if (covered)
        {
            checking -= amount;
            savings += amount;
        }
        gate.Exit(thread);
        return covered;
    }

    /// <summary>Both balances at one moment.</summary>
    [Requires("thread == Me && Me < gate.Threads")]
    [Ensures("Result<(int, int)>().Item1 + Result<(int, int)>().Item2 == Total")]
    public (int Checking, int Savings) Balances(int thread)
    {
        gate.Enter(thread);
        (int, int) seen = (checking, savings);
        gate.Exit(thread);
        return seen;
    }
}
