using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;

namespace RgCheck.Cli;

/// <summary>The compiler drops a diagnostic that the user turned off, and the tool must say so. So it analyses at the default severities, and applies the user's itself.</summary>
sealed class Severities(Compilation compilation, AnalyzerConfigOptionsProvider settings)
{
    static readonly Dictionary<string, ReportDiagnostic> AnalyzerConfigNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["error"] = ReportDiagnostic.Error,
        ["warning"] = ReportDiagnostic.Warn,
        ["suggestion"] = ReportDiagnostic.Info,
        ["silent"] = ReportDiagnostic.Hidden,
        ["none"] = ReportDiagnostic.Suppress,
    };

    public Compilation WithDefaults() =>
        compilation.WithOptions(
            compilation.Options.WithSpecificDiagnosticOptions(
                compilation.Options.SpecificDiagnosticOptions.SetItems(
                    Descriptors.All.Select(rule =>
                        KeyValuePair.Create(
                            rule.Id,
                            rule.DefaultSeverity switch
                            {
                                DiagnosticSeverity.Error => ReportDiagnostic.Error,
                                DiagnosticSeverity.Warning => ReportDiagnostic.Warn,
                                _ => ReportDiagnostic.Info,
                            }
                        )
                    )
                )
            )
        );

    /// <summary>Hidden stands for off, too.</summary>
    public DiagnosticSeverity Of(Diagnostic diagnostic) =>
        diagnostic.IsSuppressed
            ? DiagnosticSeverity.Hidden
            : Configured(diagnostic) switch
            {
                ReportDiagnostic.Default => diagnostic.DefaultSeverity,
                ReportDiagnostic.Error => DiagnosticSeverity.Error,
                ReportDiagnostic.Warn => DiagnosticSeverity.Warning,
                ReportDiagnostic.Info => DiagnosticSeverity.Info,
                _ => DiagnosticSeverity.Hidden,
            };

    ReportDiagnostic Configured(Diagnostic diagnostic)
    {
        (SyntaxTreeOptionsProvider? files, SyntaxTree? tree) = (
            compilation.Options.SyntaxTreeOptionsProvider,
            diagnostic.Location.SourceTree
        );
        if (
            (
                compilation.Options.SpecificDiagnosticOptions.TryGetValue(diagnostic.Id, out ReportDiagnostic chosen)
                && chosen != ReportDiagnostic.Default
            )
            || (tree is not null && files?.TryGetDiagnosticValue(tree, diagnostic.Id, default, out chosen) == true)
            || files?.TryGetGlobalDiagnosticValue(diagnostic.Id, default, out chosen) == true
        )
        {
            return chosen;
        }
        AnalyzerConfigOptions options = tree is null ? settings.GlobalOptions : settings.GetOptions(tree);
        return
            (
                options.TryGetValue(
                    $"dotnet_analyzer_diagnostic.category-{diagnostic.Descriptor.Category}.severity",
                    out string? bulk
                ) || options.TryGetValue("dotnet_analyzer_diagnostic.severity", out bulk)
            ) && AnalyzerConfigNames.TryGetValue(bulk, out chosen)
            ? chosen
            : ReportDiagnostic.Default;
    }
}
