namespace RgCheck.Cli.Reports;

/// <summary>Diagnostics in the form that builds print, each followed by its execution.</summary>
static class TextReport
{
    public static string Of(Results results) =>
        $"{Of(results.Diagnostics)}{string.Concat(results.Suppressed.Select(each => $"{each.Location.Place()}: suppressed {each.Id}: {each.Headline()}\n"))}{results.Summary}\n";

    public static string Of(IEnumerable<Diagnostic> diagnostics) => string.Concat(diagnostics.Select(diagnostic =>
        $"{diagnostic.Location.Place()}: {diagnostic.Severity.ToString().ToLowerInvariant()} {diagnostic.Id}: {diagnostic.Headline()}\n"
        + string.Concat(diagnostic.Trace().Select((step, i) => FormattableString.Invariant($"{i + 1,6}. {step}\n")))));
}
