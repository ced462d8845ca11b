using System.Text.Json;
using System.Text.Json.Serialization;
using RgCheck.Diagnostics;

namespace RgCheck.Cli.Reports;

/// <summary>SARIF 2.1.0. An execution is a code flow, with a thread flow for each thread.</summary>
static class SarifReport
{
    static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static string Of(Results results)
    {
        var driver = new
        {
            name = "RgCheck",
            version = typeof(SarifReport).Assembly.GetName().Version?.ToString(3),
            rules = Descriptors.All.Select(rule => new
            {
                id = rule.Id,
                shortDescription = new { text = $"{rule.Title}" },
                help = new { text = Resources.PageOf(rule.Id) },
                defaultConfiguration = new { level = Level(rule.DefaultSeverity) },
            }),
        };
        IEnumerable<object> all = results
            .Diagnostics.Select(each => Result(each, isSuppressed: false))
            .Concat(results.Suppressed.Select(each => Result(each, isSuppressed: true)));
        var run = new
        {
            tool = new { driver },
            columnKind = "utf16CodeUnits",
            invocations = new[] { new { executionSuccessful = results.ExitCode != ExitCode.NotChecked } },
            results = all,
        };
        return JsonSerializer.Serialize(new { version = "2.1.0", runs = new[] { run } }, Json) + "\n";
    }

    static object Result(Diagnostic diagnostic, bool isSuppressed)
    {
        Engine.Step[] steps = diagnostic.Properties.GetValueOrDefault(ReportProperties.Lanes) is { } lanes
            ? ReportProperties.Read(lanes)
            : [];
        Location[] places = [.. diagnostic.AdditionalLocations.TakeLast(steps.Length)];
        var threadFlows = steps
            .Zip(places)
            .Select((each, i) => (Step: each.First, Place: each.Second, Order: i + 1))
            .GroupBy(
                each => each.Step.Thread,
                (thread, own) =>
                    new
                    {
                        id = thread,
                        locations = own.Select(each => new
                        {
                            executionOrder = each.Order,
                            location = At(each.Place, each.Step.Text),
                        }),
                    }
            );
        return new
        {
            ruleId = diagnostic.Id,
            level = Level(diagnostic.Severity),
            message = new { text = diagnostic.Message() },
            locations = new[] { diagnostic.Location }
                .Where(place => place != Location.None)
                .Select(place => At(place, null)),
            relatedLocations = diagnostic.AdditionalLocations.SkipLast(steps.Length).Select(place => At(place, null)),
            suppressions = isSuppressed
                ? new[] { new { kind = diagnostic.IsSuppressed ? "inSource" : "external" } }
                : [],
            codeFlows = steps.Length == 0 ? null : new[] { new { threadFlows } },
        };
    }

    static object At(Location location, string? text)
    {
        FileLinePositionSpan span = location.GetMappedLineSpan();
        string path = span.Path == "" ? "" : DiagnosticText.Short(span.Path);
        string uri = Path.IsPathRooted(path)
            ? new UriBuilder("file", "") { Path = path.Replace("%", "%25") }
                .Uri
                .AbsoluteUri
            : string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        var region = new
        {
            startLine = span.StartLinePosition.Line + 1,
            startColumn = span.StartLinePosition.Character + 1,
            endLine = span.EndLinePosition.Line + 1,
            endColumn = span.EndLinePosition.Character + 1,
        };
        return new
        {
            physicalLocation = new { artifactLocation = new { uri }, region },
            message = text is null ? null : new { text },
        };
    }

    static string Level(DiagnosticSeverity severity) =>
        severity switch
        {
            DiagnosticSeverity.Error => "error",
            DiagnosticSeverity.Warning => "warning",
            _ => "note",
        };
}
