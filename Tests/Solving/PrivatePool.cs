using RgCheck.Engine.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Solving;

/// <summary>A pool that no other test draws on, so that a test knows which host it gets and may kill it.</summary>
sealed class PrivatePool(SolverSettings? settings = null, HostLimits? limits = null, int capacity = 2) : IDisposable
{
    public HostCommand Command { get; } = new(settings ?? TestSolver.Settings, limits ?? HostLimits.Default);

    public IdleHosts Idle { get; } = new(capacity);

    public SolverLease Rent() => new(Command, Idle);

    /// <summary>Uses a host and gives it back. Returns its process id.</summary>
    public int UseOnce()
    {
        using var lease = Rent();
        Assert.Equal(Answer.Sat, lease.Check(Queries.Sat));
        return lease.ProcessId!.Value;
    }

    public void Dispose() => Idle.Dispose();
}
