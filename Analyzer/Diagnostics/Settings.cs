using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Engine.Exploring;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Solving;

namespace RgCheck.Diagnostics;

/// <summary>The MSBuild properties that reach the analyzer.</summary>
/// <param name="Budget">Null if <c>RgCheckBudget</c> is not a positive whole number.</param>
/// <param name="States">The same for <c>RgCheckStates</c>.</param>
sealed record Settings(SolverSettings Solver, uint? Budget, int? States, bool Caches)
{
    static readonly ConcurrentDictionary<SolverSettings, ProofCache> Answers = new();

    public ProverSettings Prover(uint budget) => new(() => SolverPool.Rent(Solver), budget) { Cache = Caches ? Answers.GetOrAdd(Solver, _ => new()) : new() };

    public static Settings Read(AnalyzerConfigOptions options)
    {
        string? Property(string name) => options.TryGetValue("build_property." + name, out string? value) && !string.IsNullOrWhiteSpace(value) ? value : null;
        uint? Positive(string name, uint standard) => Property(name) is not { } text ? standard
            : uint.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out uint number) && number > 0 ? number : null;
        return new(new(Property("RgCheckHostPath"), Property("RgCheckDotnetPath"), Property("RgCheckZ3Path")),
            Positive("RgCheckBudget", ProverSettings.DefaultBudget), Positive("RgCheckStates", Explorer.DefaultStates) is { } states ? (int)Math.Min(states, int.MaxValue) : null,
            !string.Equals(Property("RgCheckCache")?.Trim(), "false", StringComparison.OrdinalIgnoreCase));
    }
}
