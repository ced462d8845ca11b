using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>A run of RgCheck's analyzers from inside a generator, which sees the output of no generator.</summary>
/// <param name="Diagnostics">With the user's severities and pragmas applied.</param>
/// <param name="IsComplete">Whether every type got a verdict. One that needs the output of another generator gets none.</param>
sealed record AnalyzerRun(ImmutableArray<Diagnostic> Diagnostics, bool IsComplete)
{
    public static AnalyzerRun Of(
        Compilation written,
        ParseOptions language,
        AnalyzerConfigOptionsProvider settings,
        CancellationToken cancellation
    )
    {
        CSharpGeneratorDriver
            .Create([new ConditionGenerator().AsSourceGenerator()], null, (CSharpParseOptions)language, settings)
            .RunGeneratorsAndUpdateCompilation(written, out Compilation withConditions, out _, cancellation);

        bool isComplete = true;
        var prover = new ProofAnalyzer { LeftToCompiler = _ => isComplete = false };
        var options = new CompilationWithAnalyzersOptions(
            new AnalyzerOptions([], settings),
            onAnalyzerException: (_, _, _) => isComplete = false,
            concurrentAnalysis: true,
            logAnalyzerExecutionTime: false
        );
        ImmutableArray<Diagnostic> found = withConditions
            .WithAnalyzers([prover, new PlacementAnalyzer(), new PlainSpinAnalyzer(), new EscapeAnalyzer()], options)
            .GetAnalyzerDiagnosticsAsync(cancellation)
            .GetAwaiter()
            .GetResult();

        return new([.. found.Select(diagnostic => MovedInto(written, diagnostic))], isComplete);
    }

    /// <summary>A generator may point only into the trees that it was given, or at a path.</summary>
    static Diagnostic MovedInto(Compilation written, Diagnostic diagnostic)
    {
        Location Moved(Location location)
        {
            if (location.SourceTree is not { } tree || written.ContainsSyntaxTree(tree))
                return location;

            FileLinePositionSpan lines = location.GetMappedLineSpan();
            return Location.Create(lines.Path, location.SourceSpan, lines.Span);
        }

        return Diagnostic.Create(
            diagnostic.Descriptor,
            Moved(diagnostic.Location),
            diagnostic.Severity,
            diagnostic.AdditionalLocations.Select(Moved),
            diagnostic.Properties,
            diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture)
        );
    }
}
