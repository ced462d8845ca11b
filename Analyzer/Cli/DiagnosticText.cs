using System.Globalization;
using RgCheck.Diagnostics;

namespace RgCheck.Cli;

/// <summary>The parts of a diagnostic, as the reports show them.</summary>
static class DiagnosticText
{
    public static string Message(this Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    /// <summary>The message, without the end of the execution that it quotes for a build's single line.</summary>
    public static string Headline(this Diagnostic diagnostic) =>
        diagnostic.Trace() is []
            ? diagnostic.Message()
            : diagnostic.Message().Split([", after ", ", with this loop"], 2, StringSplitOptions.None)[0];

    public static string? Type(this Diagnostic diagnostic) =>
        diagnostic.Properties.GetValueOrDefault(ReportProperties.Type);

    public static string[] Trace(this Diagnostic diagnostic) =>
        diagnostic.Properties.GetValueOrDefault(ReportProperties.Trace)?.Split('\n') ?? [];

    /// <summary>As the compiler writes it, but relative to the current folder if it lies within.</summary>
    public static string Place(this Location location) =>
        location.GetMappedLineSpan() is { IsValid: true, Path: [_, ..] } span
            ? FormattableString.Invariant(
                $"{Short(span.Path)}({span.StartLinePosition.Line + 1},{span.StartLinePosition.Character + 1})"
            )
            : "rgcheck";

    public static string Short(string path) =>
        Path.GetRelativePath(".", path) is var relative && !relative.StartsWith("..", StringComparison.Ordinal)
            ? relative
            : path;
}
