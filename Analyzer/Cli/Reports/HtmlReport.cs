using Microsoft.CodeAnalysis.Text;
using RgCheck.Cli.Loading;
using RgCheck.Diagnostics;
using RgCheck.Engine.Barriers;
using RgCheck.Logic;

namespace RgCheck.Cli.Reports;

/// <summary>One page that needs no other file and runs no script.</summary>
static class HtmlReport
{
    public static string Of(Results results, List<BarrierTable> barriers)
    {
        Diagnostic[] problems = [.. results.Problems, .. results.Suppressed];
        Html body = $"""
            <h1>RgCheck report</h1>
            <p class='summary {(problems.Length == 0 ? "good" : "bad")}'>{results.Summary}</p>
            <h2>Verdicts</h2>
            <div class='wide'><table id='verdicts'><thead><tr><th>Type</th><th>Verdict</th><th>Details</th></tr></thead><tbody>{results.Types.Select(
                type => Verdict(type.Name, type.IsScenario, type.IsOn, results, problems)
            )}</tbody></table></div>
            {(
                problems.Length == 0
                    ? default
                    : Html.Of(
                        $"<h2>Problems</h2>{problems.Select((problem, i) => Problem(problem, i, results.Suppressed.Contains(problem)))}"
                    )
            )}
            <h2>Assumptions</h2>
            <ul id='assumptions'>
            {results.Diagnostics.Where(each => each.Id == Rule.Assumed.Id()).Select(each =>
                Html.Of($"<li>{each.Message()} <span class='line'>{each.Location.Place()}</span></li>")
            )}
            <li>Unverified callers keep the preconditions, and make the calls that a promise of progress is given.</li>
            <li>There is one shared memory, as on x86, Armv8 and RISC-V.</li>
            </ul>
            {(
                barriers.Count == 0
                    ? default
                    : Html.Of(
                        $"<h2>Barriers</h2><p>A barrier is needed if the proof fails without it while the others stay.</p>{barriers.Select(Barriers)}"
                    )
            )}
            """;
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>RgCheck report</title><style>{Resources.Read("report.css")}</style></head>
            <body><main>{body}</main></body></html>

            """;
    }

    static Html Verdict(string type, bool isScenario, bool isOn, Results results, Diagnostic[] problems)
    {
        (Diagnostic Problem, int Number)[] own =
        [
            .. problems.Select((problem, i) => (problem, i + 1)).Where(each => each.problem.Type() == type),
        ];
        string? proof = results
            .Diagnostics.FirstOrDefault(each => each.Id == Rule.Proved.Id() && each.Type() == type)
            ?.Message()
            .Split(": ", 2)[^1];
        (string tone, string verdict) = own switch
        {
            [] when !isOn => ("open", "switched off"),
            [] when proof is not null => ("good", isScenario ? "explored" : "proved"),
            [] => ("", "nothing reported"),
            _ when own.All(each => Results.IsNoVerdict(each.Problem)) => ("open", "not checked"),
            _ => ("bad", isScenario || own.Any(each => each.Problem.Trace().Length > 0) ? "fails" : "not proved"),
        };
        IEnumerable<Html> links = own.Select(each =>
            Html.Of(
                $"<a href='#problem-{each.Number}'>{each.Problem.Id} {each.Problem.Descriptor.Title.ToString(System.Globalization.CultureInfo.InvariantCulture)}</a><br>"
            )
        );
        return $"<tr><th scope='row'>{type}</th><td><span class='badge {tone}'>{verdict}</span></td><td>{links}{(own.Length == 0 ? proof : null)}</td></tr>";
    }

    static Html Problem(Diagnostic problem, int index, bool isSuppressed)
    {
        string? lanes = problem.Properties.GetValueOrDefault(ReportProperties.Lanes);
        return $"""
            <section class='problem' id='problem-{index + 1}'>
            <h3><span class='badge bad'>{problem.Id}{(
                isSuppressed ? ", suppressed" : ""
            )}</span> {problem.Type()} <span class='line'>{problem.Location.Place()}</span></h3>
            <p>{problem.Headline()}</p>{Excerpt(problem.Location)}{(
                lanes is null ? default : Lanes.Of(ReportProperties.Read(lanes))
            )}
            </section>
            """;
    }

    static Html Excerpt(Location place)
    {
        if (TextAround(place) is not { } text)
            return default;

        TextLine line = text.Lines.GetLineFromPosition(place.SourceSpan.Start);
        int end = Math.Min(place.SourceSpan.End, line.End);
        string before = text.ToString(TextSpan.FromBounds(line.Start, place.SourceSpan.Start)).TrimStart();
        string marked = text.ToString(TextSpan.FromBounds(place.SourceSpan.Start, end));
        string after = text.ToString(TextSpan.FromBounds(end, line.End));
        return $"<pre>{before}<mark>{marked}</mark>{after}</pre>";
    }

    /// <summary>Null if the location's span is not one of the file that it names.</summary>
    static SourceText? TextAround(Location place)
    {
        FileLinePositionSpan lines = place.GetMappedLineSpan();
        if (place.SourceTree is { } tree)
            return lines.HasMappedPath ? null : tree.GetText();

        // A location in a referenced project has no tree.
        if (place.SourceSpan.IsEmpty || !File.Exists(lines.Path))
            return null;
        SourceText text = SourceText.From(SourceFile.Read(lines.Path).AsCompiled);
        bool fits =
            place.SourceSpan.End <= text.Length && text.Lines.GetLinePositionSpan(place.SourceSpan) == lines.Span;
        return fits ? text : null;
    }

    static Html Barriers(BarrierTable table)
    {
        static (string, int, bool) Key((Location Place, Need Need) each) =>
            (each.Need.Span.File, each.Need.Span.Start, each.Need.IsMissing);
        Html Cell(MemoryModel model, (string, int, bool) row) =>
            table.Needs.GetValueOrDefault(model) is not { } needs ? Html.Of($"<td class='quiet'>no proof</td>")
            : needs
                .Where(each => Key(each) == row && each.Need.Why is not null)
                .Select(each => each.Need)
                .FirstOrDefault()
                is { } need
                ? Html.Of(
                    $"<td><span class='badge {(need.IsMissing ? "bad" : "open")}'>{(need.IsMissing ? "missing" : "needed")}</span> <small>{need.Why}</small></td>"
                )
            : Html.Of($"<td class='quiet'>not needed</td>");
        IEnumerable<Html> rows = table
            .Needs.Values.SelectMany(needs => needs ?? [])
            .DistinctBy(Key)
            .OrderBy(each => each.Need.Span.File, StringComparer.Ordinal)
            .ThenBy(each => each.Need.Span.Start)
            .Select(each =>
                Html.Of(
                    $"<tr><th scope='row'><code>{each.Place.SourceTree?.GetText().ToString(each.Place.SourceSpan)}</code> <span class='line'>line {each.Need.Span.Line}</span></th>{BarrierTable.Models.Select(model => Cell(model, Key(each)))}</tr>"
                )
            );
        return $"<h3>{table.Type}</h3><div class='wide'><table class='barriers'><thead><tr><th>Code</th>{BarrierTable.Models.Select(model => Html.Of($"<th>{model.ToString()}</th>"))}</tr></thead><tbody>{rows}</tbody></table></div>";
    }
}
