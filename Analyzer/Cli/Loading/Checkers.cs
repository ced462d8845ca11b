using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using RgCheck.SourceGenerator;

namespace RgCheck.Cli.Loading;

/// <summary>Gives projects this tool's own generator and solver, in place of those of any RgCheck package that they use.</summary>
sealed class Checkers : AnalyzerReference
{
    readonly ImmutableArray<ISourceGenerator> generators = [new ConditionGenerator().AsSourceGenerator()];

    public override string? FullPath => null;

    public override object Id => nameof(Checkers);

    public static Solution AddTo(Solution solution, IReadOnlyDictionary<string, string> properties)
    {
        Dictionary<string, string> settings = new(StringComparer.OrdinalIgnoreCase)
        {
            ["RgCheckHostPath"] = Path.Combine(AppContext.BaseDirectory, "host", "RgCheck.SolverHost.dll"),
            ["RgCheckDotnetPath"] = Dotnet.Executable,
            ["RgCheckVerify"] = "true",
        };
        foreach (
            (string name, string value) in properties.Where(each =>
                each.Key.StartsWith("RgCheck", StringComparison.OrdinalIgnoreCase)
            )
        )
            settings[name] = value;
        foreach (Project project in solution.Projects.Where(project => project.Language == LanguageNames.CSharp))
        {
            solution = solution.WithProjectAnalyzerReferences(
                project.Id,
                [
                    .. project.AnalyzerReferences.Where(reference =>
                        reference is not UnresolvedAnalyzerReference
                        && Path.GetFileName(reference.FullPath)?.StartsWith("RgCheck.", StringComparison.Ordinal)
                            != true
                    ),
                    new Checkers(),
                ]
            );
        }
        return Configure(solution, settings, level: 1000);
    }

    /// <param name="level">A higher one wins.</param>
    public static Solution Configure(Solution solution, IReadOnlyDictionary<string, string> settings, int level)
    {
        // In this kind of file, # and ; start a comment.
        SourceText text = SourceText.From(
            FormattableString.Invariant($"is_global = true\nglobal_level = {level}\n")
                + string.Concat(
                    settings.Select(each =>
                        $"build_property.{each.Key} = {each.Value.Replace("#", "{hash}").Replace(";", "{semicolon}")}\n"
                    )
                )
        );
        return solution
            .Projects.Where(project => project.Language == LanguageNames.CSharp)
            .Aggregate(solution, (changed, project) =>
                changed.AddAnalyzerConfigDocument(
                    DocumentId.CreateNewId(project.Id),
                    ".globalconfig",
                    text,
                    filePath: Path.Combine(
                        AppContext.BaseDirectory,
                        FormattableString.Invariant($"{level}.globalconfig")
                    )
                )
            );
    }

    public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

    public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

    public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => generators;

    public override ImmutableArray<ISourceGenerator> GetGeneratorsForAllLanguages() => generators;
}
