using System.Globalization;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Engine;
using RgCheck.Engine.Solving;

namespace RgCheck.Diagnostics;

/// <summary>The MSBuild properties that reach the analyzer.</summary>
/// <param name="Budget">Null if <c>RgCheckBudget</c> is not a positive whole number.</param>
sealed record Settings(SolverSettings Solver, uint? Budget)
{
    public static Settings Read(AnalyzerConfigOptions options)
    {
        string? Property(string name) => options.TryGetValue("build_property." + name, out string? value) && !string.IsNullOrWhiteSpace(value) ? value : null;
        uint? budget = Property("RgCheckBudget") is not { } text ? Verifier.DefaultBudget
            : uint.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out uint number) && number > 0 ? number : null;
        return new(new(Property("RgCheckHostPath"), Property("RgCheckDotnetPath"), Property("RgCheckZ3Path")), budget);
    }
}
