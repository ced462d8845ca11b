using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;
using RgCheck.Logic;
using RgCheck.SourceGenerator;

namespace RgCheck.Cli;

/// <summary>What the compiler's errors and RgCheck's analyzers say of some projects.</summary>
/// <param name="Types">The verified types, the scenarios, and the types with fence requirements.</param>
sealed record Results(ImmutableArray<(Project Project, Diagnostic Diagnostic)> Found, ImmutableArray<(string Name, bool IsScenario)> Types)
{
    static readonly string[] Undecided = [Rule.SolverFailed.Id(), Rule.Unsupported.Id(), Rule.Undecided.Id(), Rule.InvalidAnnotation.Id()];

    /// <summary>Each once, although a project may have several target frameworks.</summary>
    public ImmutableArray<Diagnostic> Diagnostics { get; } = [.. Found.Select(each => each.Diagnostic).DistinctBy(each => (each.Id, each.Location.GetMappedLineSpan(), each.Message()))
        .OrderBy(each => each.Location.GetMappedLineSpan().Path, StringComparer.Ordinal).ThenBy(each => each.Location.GetMappedLineSpan().StartLinePosition).ThenBy(each => each.Id, StringComparer.Ordinal)];

    public IEnumerable<Diagnostic> Problems => Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);

    public ExitCode ExitCode => Problems.Any(IsNoVerdict) ? ExitCode.NotChecked : Problems.Any() ? ExitCode.Findings : ExitCode.Clean;

    public string Summary => $"{Count(Types.Length, "type")} checked, {Count(Problems.Count(), "problem")}{(ExitCode == ExitCode.NotChecked ? "; some code could not be checked" : "")}";

    public static bool IsNoVerdict(Diagnostic problem) => !problem.Id.StartsWith("RG", StringComparison.Ordinal) || Undecided.Contains(problem.Id);

    public static string Count(int number, string noun) => FormattableString.Invariant($"{number} {noun}{(number == 1 ? "" : "s")}");

    public static async Task<Results> OfAsync(IEnumerable<Project> projects, Progress progress, CancellationToken cancellation)
    {
        List<(Project, Diagnostic)> found = [];
        ConcurrentQueue<(string Name, bool)> types = [];
        var prover = new ProofAnalyzer
        {
            Checking = type =>
            {
                types.Enqueue((type.ToDisplayString(), Annotations.Has(type, Annotations.Scenario)));
                progress.Begin($"checking {type.Name}, type {types.Count}");
            },
        };
        foreach (Project project in projects)
        {
            progress.Begin($"making the conditions of {project.Name}");
            Compilation compilation = (await project.GetCompilationAsync(cancellation))!;
            ImmutableArray<Diagnostic> all = await compilation.WithAnalyzers([prover, new PlacementAnalyzer(), new PlainSpinAnalyzer(), new EscapeAnalyzer()], project.AnalyzerOptions).GetAllDiagnosticsAsync(cancellation);
            found.AddRange(all.Where(each => each.Id.StartsWith("CS", StringComparison.Ordinal) ? each.DefaultSeverity == DiagnosticSeverity.Error : each.Severity > DiagnosticSeverity.Hidden).Select(each => (project, each)));
        }
        return new([.. found], [.. types.Distinct().OrderBy(type => type.Name, StringComparer.Ordinal)]);
    }
}
