using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Diagnostics;

/// <summary>Runs one analyzer on source in which « and » enclose each span that it must report.</summary>
static class MarkedReports
{
    public static CSharpCompilation Compile(
        string marked,
        IEnumerable<MetadataReference>? references = null,
        string name = "Test"
    ) =>
        CSharpCompilation.Create(
            name,
            [CSharpSyntaxTree.ParseText(marked.Replace("«", "").Replace("»", ""))],
            references ?? FixRunner.Net10,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );

    public static Task<ImmutableArray<Diagnostic>> RunAsync(DiagnosticAnalyzer analyzer, Compilation compilation) =>
        compilation.WithAnalyzers([analyzer]).GetAnalyzerDiagnosticsAsync();

    public static async Task AssertAsync(
        DiagnosticAnalyzer analyzer,
        string marked,
        bool compiles = true,
        IEnumerable<MetadataReference>? references = null
    )
    {
        var compilation = Compile(marked, references);
        var errors = compilation
            .GetDiagnostics()
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .ToList();
        Assert.True(compiles == (errors.Count == 0), string.Join('\n', errors));

        var reports = await RunAsync(analyzer, compilation);
        Assert.All(reports, report => Assert.Equal(analyzer.SupportedDiagnostics.Single().Id, report.Id));
        string actual = reports
            .SelectMany(report =>
                new[]
                {
                    (At: report.Location.SourceSpan.Start, Mark: "«"),
                    (At: report.Location.SourceSpan.End, Mark: "»"),
                }
            )
            .OrderByDescending(mark => mark.At)
            .Aggregate(compilation.SyntaxTrees[0].ToString(), (text, mark) => text.Insert(mark.At, mark.Mark));
        Assert.Equal(marked, actual);
    }
}
