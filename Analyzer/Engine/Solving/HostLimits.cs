namespace RgCheck.Engine.Solving;

/// <summary>What stops a host that the budget does not. Reaching a limit never gives an answer.</summary>
/// <param name="Idle">How long a host waits for a request before it exits.</param>
/// <param name="Reply">How long a request may take, for a Z3 that ignores its budget.</param>
/// <param name="MemoryMegabytes">How much Z3 may allocate.</param>
sealed record HostLimits(TimeSpan Idle, TimeSpan Reply, int MemoryMegabytes)
{
    public static HostLimits Default { get; } = new(TimeSpan.FromSeconds(60), TimeSpan.FromMinutes(5), 400);
}
