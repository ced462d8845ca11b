namespace RgCheck.Cli.Reports;

/// <summary>Diagnostics in the form that builds print, each followed by its execution.</summary>
static class TextReport
{
    public static string Of(Results results) =>
        $"{Of(results.Diagnostics)}{string.Concat(results.Suppressed.Select(each => Line(each, "suppressed")))}{results.Summary}\n";

    public static string Of(IEnumerable<Diagnostic> diagnostics) =>
        string.Concat(
            diagnostics.Select(diagnostic =>
                Line(diagnostic, diagnostic.Severity.ToString().ToLowerInvariant())
                + string.Concat(
                    diagnostic.Trace().Select((step, i) => FormattableString.Invariant($"{i + 1, 6}. {step}\n"))
                )
            )
        );

    static string Line(Diagnostic diagnostic, string level) =>
        $"{diagnostic.Location.Place()}: {level} {diagnostic.Id}: {diagnostic.Headline()}\n";
}
