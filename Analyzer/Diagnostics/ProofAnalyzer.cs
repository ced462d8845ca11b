using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Engine;
using RgCheck.Engine.Exploring;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>Reads the conditions that the generator wrote for each annotated type, discharges them, and reports. It explores each scenario too.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ProofAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        Descriptors.All.Remove(Descriptors.For(Rule.PlainSpin));

    /// <summary>Told of each type as its check begins, and whether its settings let it run, on any thread.</summary>
    public Action<INamedTypeSymbol, bool>? Checking { get; init; }

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.RegisterCompilationStartAction(start =>
        {
            if (!Usage.IsPossible(start.Compilation, start.CancellationToken))
                return;
            var files = new Lazy<SourceFiles>(() => new(start.Compilation));
            var scenarios = new Lazy<Scenarios>(() => new(start.Compilation));
            start.RegisterSymbolAction(symbol => Analyze(symbol, files, scenarios), SymbolKind.NamedType);
        });
    }

    void Analyze(SymbolAnalysisContext context, Lazy<SourceFiles> files, Lazy<Scenarios> scenarios)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        (bool proves, bool explores) = (Annotations.IsChecked(type), Annotations.Has(type, Annotations.Scenario));
        if (!(proves || explores))
            return;
        Options options = Options.For(context.Options.AnalyzerConfigOptionsProvider, type);
        Checking?.Invoke(type, options.Verifies);
        if (!options.Verifies)
            return;
        Check(context, files.Value, () => options.Problem is { } problem
                ? Refuse(type, files.Value, Rule.SolverFailed, problem)
                :
                [
                    .. proves ? Prove(context, type, files.Value, options) : [],
                    .. !explores ? []
                    : scenarios.Value.Bind(
                        type,
                        options.ModelFor(type),
                        out Finding? malformed,
                        context.CancellationToken
                    )
                        is { } scenario
                        ? Explorer.Explore(scenario, options.States(), context.CancellationToken)
                    : [new(malformed!, [])],
                ]);
    }

    static ImmutableArray<Report> Prove(
        SymbolAnalysisContext context,
        INamedTypeSymbol type,
        SourceFiles files,
        Options options
    )
    {
        if (files.Find(GeneratedNames.Conditions(type)) is not { } conditions)
            return Refuse(
                type,
                files,
                Rule.Unsupported,
                "RgCheck's source generator wrote no conditions for it, which happens if another generator declares it"
            );
        return Verifier.Verify(
            conditions.GetText(context.CancellationToken).ToString(),
            options.Prover(),
            () => VerifiedTypes.Bind(context.Compilation, type, context.CancellationToken),
            context.CancellationToken
        );
    }

    static ImmutableArray<Report> Refuse(INamedTypeSymbol type, SourceFiles files, Rule rule, string reason) =>
        [
            new(
                new(
                    rule,
                    $"'{type.Name}' is not checked: {reason}",
                    files.SpanOf(type.Locations[0].SourceTree!, type.Locations[0].SourceSpan)
                ),
                []
            ),
        ];

    static void Check(SymbolAnalysisContext context, SourceFiles files, Func<ImmutableArray<Report>> check)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        try
        {
            foreach (
                Report report in Threads
                    .Run(check)
                    .Where(report =>
                        !report.Finding.Message.Contains(Finding.DoesNotCompile)
                        || !CompilerExplains(context, type, files, report.Finding.Span)
                    )
            )
                context.ReportDiagnostic(ToDiagnostic(report, type, files));
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // An exception that left the analyzer would be only a warning, and the build would pass.
            context.ReportDiagnostic(
                ToDiagnostic(
                    Refuse(
                        type,
                        files,
                        Rule.Unsupported,
                        $"a fault in RgCheck ({fault.GetType().Name}: {fault.Message.Split('\n')[0].Trim()})"
                    )[0],
                    type,
                    files
                )
            );
        }
    }

    static Diagnostic ToDiagnostic(Report report, INamedTypeSymbol type, SourceFiles files)
    {
        Finding finding = report.Finding;
        Location location = files.Locate(finding.Span) ?? type.Locations[0];
        ImmutableDictionary<string, string?> properties = ReportProperties.About(type);
        if (!report.Fix.IsEmpty)
        {
            properties = properties.Add(
                FixProperties.Barriers,
                FixProperties.Write(
                    report.Fix.Select(edit =>
                        edit with
                        {
                            Span = edit.Span with { File = files.Find(edit.Span.File)?.FilePath ?? "" },
                        }
                    )
                )
            );
        }
        if (
            finding.Rule == Rule.InvalidAnnotation
            && location == type.Locations[0]
            && location
                .SourceTree?.GetRoot()
                .FindToken(location.SourceSpan.Start)
                .Parent?.AncestorsAndSelf()
                .OfType<TypeDeclarationSyntax>()
                .Any(declaration => !declaration.Modifiers.Any(SyntaxKind.PartialKeyword)) == true
        )
        {
            properties = properties.Add(FixProperties.MissingPartial, "");
        }
        ImmutableArray<Step> trace = report.Trace ?? [];
        if (!trace.IsEmpty)
            properties = properties
                .Add(ReportProperties.Trace, string.Join("\n", trace.Select(step => step.Text)))
                .Add(ReportProperties.Lanes, ReportProperties.Write(trace));
        IEnumerable<Location> related = trace
            .Select(step => step.Span)
            .Prepend(finding.Clause)
            .OfType<SourceSpan>()
            .Select(files.Locate)
            .OfType<Location>();
        return Diagnostic.Create(Descriptors.For(finding.Rule), location, related, properties, finding.Message);
    }

    /// <summary>Whether the error that stopped the generator is still there, so that the build fails on it and says why.</summary>
    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness",
        "RS1030",
        Justification = "It runs only for a type that did not compile, and a symbol action has no model."
    )]
    static bool CompilerExplains(
        SymbolAnalysisContext context,
        INamedTypeSymbol type,
        SourceFiles files,
        SourceSpan span
    ) =>
        type
            .DeclaringSyntaxReferences.Select(reference => reference.SyntaxTree)
            .Append(files.Find(span.File))
            .OfType<SyntaxTree>()
            .Distinct()
            .Any(tree =>
                context
                    .Compilation.GetSemanticModel(tree)
                    .GetDiagnostics(null, context.CancellationToken)
                    .Any(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error)
            );
}
