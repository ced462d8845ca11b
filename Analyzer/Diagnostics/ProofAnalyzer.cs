using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics.Scenarios;
using RgCheck.Engine;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Solving;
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

    /// <summary>Told of each type that gets no verdict because it does not compile, which the compiler is left to report.</summary>
    public Action<INamedTypeSymbol>? LeftToCompiler { get; init; }

    /// <summary>Told of each query of a type's proof, on any thread. With it, no answer of an earlier proof is reused.</summary>
    public Action<INamedTypeSymbol, AnsweredQuery>? Answered { get; init; }

    /// <summary>
    /// Whether a scenario's diagnostic may sit in a referenced project that is open in the same workspace. An editor would
    /// offer no fix there, so by default it sits in the scenario's own project and names the other file.
    /// </summary>
    public bool ReportsInOtherProjects { get; init; }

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
            var scenarios = new ScenarioRunner(start.Compilation, ReportsInOtherProjects);
            start.RegisterSymbolAction(symbol => Analyze(symbol, files, scenarios), SymbolKind.NamedType);
        });
    }

    void Analyze(SymbolAnalysisContext context, Lazy<SourceFiles> files, ScenarioRunner scenarios)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        bool proves = Annotations.IsChecked(type);
        bool explores = Annotations.Has(type, Annotations.Scenario);
        if (!proves && !explores)
            return;

        Options options = Options.For(context.Options.AnalyzerConfigOptionsProvider, type);
        Checking?.Invoke(type, options.Verifies);
        if (!options.Verifies)
            return;
        if (options.Problem is { } problem)
        {
            context.ReportDiagnostic(ReportedDiagnostics.Refusal(type, Rule.SolverFailed, problem));
            return;
        }

        AnalyzerConfigOptions settings = context.Options.AnalyzerConfigOptionsProvider.GlobalOptions;
        if (NarrowTargets.WarningFor(type, context.Compilation, settings) is { } warning)
            context.ReportDiagnostic(warning);

        if (proves)
            Check(context, () => Prove(context, type, files.Value, options));
        if (explores)
            Check(context, () => Explore(context, scenarios, options));
    }

    IEnumerable<Diagnostic> Prove(
        SymbolAnalysisContext context,
        INamedTypeSymbol type,
        SourceFiles files,
        Options options
    )
    {
        if (files.Find(GeneratedNames.Conditions(type)) is not { } conditions)
        {
            const string Reason =
                "RgCheck's source generator wrote no conditions for it, which happens if another generator declares it";
            return [ReportedDiagnostics.Refusal(type, Rule.Unsupported, Reason)];
        }

        bool IsRedundant(Finding finding) =>
            finding.Message.Contains(Finding.DoesNotCompile) && CompilerExplains(context, type, files, finding.Span);

        ImmutableArray<Report> reports = Verifier.Verify(
            conditions.GetText(context.CancellationToken).ToString(),
            ProverFor(type, options),
            () => VerifiedTypes.Bind(context.Compilation, type, context.CancellationToken),
            context.CancellationToken
        );
        ImmutableArray<Report> shown = reports.RemoveAll(report => IsRedundant(report.Finding));
        if (shown.Length < reports.Length)
            LeftToCompiler?.Invoke(type);

        return shown.Select(report => ReportedDiagnostics.From(report, type, new ProofLocator(files)));
    }

    ProverSettings ProverFor(INamedTypeSymbol type, Options options)
    {
        ProverSettings settings = options.Prover();
        if (Answered is not { } answered)
            return settings;

        return settings with
        {
            Rent = () => new RecordingSolver(settings.Rent(), query => answered(type, query)),
            Cache = new(),
        };
    }

    List<Diagnostic> Explore(SymbolAnalysisContext context, ScenarioRunner scenarios, Options options)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        List<Diagnostic> found = [.. scenarios.Check(type, options, context.CancellationToken)];
        if (found.Count == 0)
            LeftToCompiler?.Invoke(type);

        return found;
    }

    static void Check(SymbolAnalysisContext context, Func<IEnumerable<Diagnostic>> check)
    {
        try
        {
            foreach (Diagnostic diagnostic in Threads.Run(() => check().ToList()))
                context.ReportDiagnostic(diagnostic);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // An exception that left the analyzer would be only a warning, and the build would pass.
            string reason = $"a fault in RgCheck ({fault.GetType().Name}: {fault.Message.Split('\n')[0].Trim()})";
            context.ReportDiagnostic(
                ReportedDiagnostics.Refusal((INamedTypeSymbol)context.Symbol, Rule.Unsupported, reason)
            );
        }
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
