using System.Collections.Concurrent;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Scenarios;
using RgCheck.Engine.Solving;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>What the user's options mean to the engine.</summary>
public static class Settings
{
    static readonly ConcurrentDictionary<SolverSettings, ProofCache> Answers = new();

    public static SolverSettings Solver(this Options options) =>
        new(options.Property("HostPath"), options.Property("DotnetPath"), options.Property("Z3Path"));

    public static ProverSettings Prover(this Options options)
    {
        SolverSettings solver = options.Solver();
        return new(() => SolverPool.Rent(solver), options.Number("Budget") ?? ProverSettings.DefaultBudget)
        {
            Warm = () => SolverPool.Warm(solver),
            Cache = options.IsOn("Cache") ? Answers.GetOrAdd(solver, _ => new()) : new(),
        };
    }

    public static int States(this Options options) =>
        (int)Math.Min(options.Number("States") ?? Scenario.DefaultStates, int.MaxValue);

    /// <summary>Null for the installed runtime.</summary>
    public static string? RuntimeFolder(this Options options) =>
        options.Property("RuntimePath") is { } folder ? Path.GetFullPath(SolverSettings.Unescape(folder)) : null;
}
