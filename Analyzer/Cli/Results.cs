using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;
using RgCheck.Logic;
using RgCheck.SourceGenerator;

namespace RgCheck.Cli;

/// <summary>What the compiler's errors and RgCheck's analyzers say of some projects.</summary>
/// <param name="Suppressed">The problems that the user's pragmas, attributes or severities put below a warning.</param>
/// <param name="Types">The verified types, the scenarios, and the types with fence requirements.</param>
sealed record Results(
    ImmutableArray<(Project Project, Diagnostic Diagnostic)> Found,
    ImmutableArray<Diagnostic> Suppressed,
    ImmutableArray<(string Name, bool IsScenario, bool IsOn)> Types
)
{
    static readonly string[] Undecided =
    [
        Rule.SolverFailed.Id(),
        Rule.Unsupported.Id(),
        Rule.Undecided.Id(),
        Rule.InvalidAnnotation.Id(),
    ];

    public ImmutableArray<Diagnostic> Suppressed { get; } = EachOnce(Suppressed);

    /// <summary>A proof is left out if its type has an error, be that suppressed, in outside code or for another target framework.</summary>
    public ImmutableArray<Diagnostic> Diagnostics { get; } =
        EachOnce(WithoutVoidProofs([.. Found.Select(each => each.Diagnostic)], Suppressed));

    public IEnumerable<Diagnostic> Problems =>
        Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);

    public ExitCode ExitCode =>
        Problems.Any(IsNoVerdict) ? ExitCode.NotChecked
        : Problems.Any() ? ExitCode.Findings
        : ExitCode.Clean;

    public string Summary =>
        $"{Count(Types.Count(type => type.IsOn), "type")} checked, {Count(Problems.Count(), "problem")}"
        + (Suppressed.IsEmpty ? "" : $"; {Count(Suppressed.Length, "problem")} suppressed")
        + (Types.Count(type => !type.IsOn) is > 0 and var off ? $"; {Count(off, "type")} switched off" : "")
        + (ExitCode == ExitCode.NotChecked ? "; some code could not be checked" : "");

    public static bool IsNoVerdict(Diagnostic problem) =>
        !problem.Id.StartsWith("RG", StringComparison.Ordinal) || Undecided.Contains(problem.Id);

    public static string Count(int number, string noun) =>
        FormattableString.Invariant($"{number} {noun}{(number == 1 ? "" : "s")}");

    public static async Task<Results> OfAsync(
        IEnumerable<Project> projects,
        Progress progress,
        CancellationToken cancellation,
        QueryFolder? queries = null
    )
    {
        (List<(Project, Diagnostic)> found, List<Diagnostic> suppressed) = ([], []);
        ConcurrentQueue<(string Name, bool, bool)> types = [];
        var prover = new ProofAnalyzer
        {
            ReportsInOtherProjects = true,
            Answered = queries is null ? null : queries.Add,
            Checking = (type, isOn) =>
            {
                types.Enqueue((type.ToDisplayString(), Annotations.Has(type, Annotations.Scenario), isOn));
                progress.Begin($"checking {type.Name}, type {types.Count}");
            },
        };
        foreach (Project project in projects)
        {
            progress.Begin($"making the conditions of {project.Name}");
            var severities = new Severities(
                (await project.GetCompilationAsync(cancellation))!,
                project.AnalyzerOptions.AnalyzerConfigOptionsProvider
            );
            var options = new CompilationWithAnalyzersOptions(
                project.AnalyzerOptions,
                null,
                concurrentAnalysis: true,
                logAnalyzerExecutionTime: false,
                reportSuppressedDiagnostics: true
            );
            foreach (
                Diagnostic each in await severities
                    .WithDefaults()
                    .WithAnalyzers(
                        [prover, new PlacementAnalyzer(), new PlainSpinAnalyzer(), new EscapeAnalyzer()],
                        options
                    )
                    .GetAllDiagnosticsAsync(cancellation)
            )
            {
                if (!each.Id.StartsWith("RG", StringComparison.Ordinal))
                    found.AddRange(
                        each.DefaultSeverity == DiagnosticSeverity.Error
                        || each.Id.StartsWith("AD", StringComparison.Ordinal)
                            ? [(project, each)]
                            : []
                    );
                else if (
                    severities.Of(each) is var severity
                    && severity < DiagnosticSeverity.Warning
                    && each.DefaultSeverity >= DiagnosticSeverity.Warning
                )
                    suppressed.Add(each);
                else if (
                    severity > DiagnosticSeverity.Hidden
                    || each.Id == Rule.Proved.Id()
                    || each.Id == Rule.Assumed.Id()
                )
                    found.Add(
                        (
                            project,
                            Diagnostic.Create(
                                each.Descriptor,
                                each.Location,
                                severity == DiagnosticSeverity.Hidden ? DiagnosticSeverity.Info : severity,
                                each.AdditionalLocations,
                                each.Properties,
                                each.Message()
                            )
                        )
                    );
            }
        }
        return new(
            [.. found],
            [.. suppressed],
            [.. types.Distinct().OrderBy(type => type.Name, StringComparer.Ordinal)]
        );
    }

    static IEnumerable<Diagnostic> WithoutVoidProofs(Diagnostic[] found, IEnumerable<Diagnostic> suppressed)
    {
        HashSet<string?> failed =
        [
            .. found
                .Concat(suppressed)
                .Where(each => each.DefaultSeverity == DiagnosticSeverity.Error)
                .Select(each => each.Type()),
        ];
        return found.Where(each => each.Id != Rule.Proved.Id() || !failed.Contains(each.Type()));
    }

    /// <summary>A project may have several target frameworks.</summary>
    static ImmutableArray<Diagnostic> EachOnce(IEnumerable<Diagnostic> diagnostics) =>
        [
            .. diagnostics
                .DistinctBy(each => (each.Id, each.Location.GetMappedLineSpan(), each.Message()))
                .OrderBy(each => each.Location.GetMappedLineSpan().Path, StringComparer.Ordinal)
                .ThenBy(each => each.Location.GetMappedLineSpan().StartLinePosition)
                .ThenBy(each => each.Id, StringComparer.Ordinal),
        ];
}
