using System.Reflection;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Solving;

namespace RgCheck.Tests.Support;

/// <summary>Paths that the build records in this assembly.</summary>
public static class TestSolver
{
    /// <summary>The host that was built with these tests.</summary>
    public static SolverSettings Settings { get; } =
        new(Recorded("RgCheckHostPath"), Recorded("RgCheckDotnetPath"), Recorded("RgCheckZ3Path"));

    /// <summary>With a cache of its own.</summary>
    public static ProverSettings Prover => new(() => SolverPool.Rent(Settings));

    public static string RepositoryRoot { get; } = Recorded("RepositoryRoot")!;

    /// <summary>The folder that holds the published libraries under test.</summary>
    public static string PackagesFolder { get; } = Path.GetDirectoryName(Recorded("TestedPackages"))!;

    static string? Recorded(string key) =>
        typeof(TestSolver)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .SingleOrDefault(metadata => metadata.Key == key)
            ?.Value
            is { Length: > 0 } value
            ? value
            : null;
}
