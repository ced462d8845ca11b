using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Engine;
using RgCheck.Engine.Exploring;
using RgCheck.Engine.Solving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>Reads the conditions that the generator wrote for each annotated type, discharges them, and reports. It explores each scenario too.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ProofAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = Descriptors.All.Remove(Descriptors.For(Rule.PlainSpin));

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            var files = new Lazy<SourceFiles>(() => new(start.Compilation));
            Settings settings = Settings.Read(start.Options.AnalyzerConfigOptionsProvider.GlobalOptions);
            var scenarios = new Lazy<Scenarios>(() => new(start.Compilation));
            start.RegisterSymbolAction(symbol => Analyze(symbol, files, settings), SymbolKind.NamedType);
            start.RegisterSymbolAction(symbol => Explore(symbol, files, scenarios, settings), SymbolKind.NamedType);
        });
    }

    static void Analyze(SymbolAnalysisContext context, Lazy<SourceFiles> files, Settings settings)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!Annotations.IsChecked(type))
            return;
        Check(context, files.Value, () =>
        {
            if (settings.Budget is not { } budget)
                return Refuse(type, files.Value, Rule.SolverFailed, "RgCheckBudget must be a whole number from 1 to 4294967295");
            if (files.Value.Find(GeneratedNames.Conditions(type)) is not { } conditions)
                return Refuse(type, files.Value, Rule.Unsupported, "RgCheck's source generator wrote no conditions for it, which happens if another generator declares it");
            if (Annotations.Has(type, Annotations.Verified))
                SolverPool.Warm(settings.Solver);
            ProofPlan plan = PlanReader.Read(conditions.GetText(context.CancellationToken).ToString());

            return Verifier.Verify(plan, settings.Prover(budget), context.CancellationToken, () => VerifiedTypes.Bind(context.Compilation, type, context.CancellationToken));
        });
    }

    static void Explore(SymbolAnalysisContext context, Lazy<SourceFiles> files, Lazy<Scenarios> scenarios, Settings settings)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!Annotations.Has(type, Annotations.Scenario))
            return;
        Check(context, files.Value, () => settings.States is not { } states ? Refuse(type, files.Value, Rule.Undecided, "RgCheckStates must be a whole number above 0")
            : scenarios.Value.Bind(type, out Finding? problem, context.CancellationToken) is { } scenario ? Explorer.Explore(scenario, states, context.CancellationToken)
            : [new(problem!, [])]);
    }

    static ImmutableArray<Report> Refuse(INamedTypeSymbol type, SourceFiles files, Rule rule, string reason) =>
        [new(new(rule, $"'{type.Name}' is not checked: {reason}", files.SpanOf(type.Locations[0].SourceTree!, type.Locations[0].SourceSpan)), [])];

    static void Check(SymbolAnalysisContext context, SourceFiles files, Func<ImmutableArray<Report>> check)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        try
        {
            foreach (Report report in check().Where(report => !report.Finding.Message.Contains(Finding.DoesNotCompile) || !CompilerExplains(context, type, files, report.Finding.Span)))
                context.ReportDiagnostic(ToDiagnostic(report, type, files));
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // An exception that left the analyzer would be only a warning, and the build would pass.
            context.ReportDiagnostic(ToDiagnostic(Refuse(type, files, Rule.Unsupported, $"a fault in RgCheck ({fault.GetType().Name}: {fault.Message.Split('\n')[0].Trim()})")[0], type, files));
        }
    }

    static Diagnostic ToDiagnostic(Report report, INamedTypeSymbol type, SourceFiles files)
    {
        Finding finding = report.Finding;
        Location location = files.Locate(finding.Span) ?? type.Locations[0];
        ImmutableDictionary<string, string?> properties = ImmutableDictionary<string, string?>.Empty;
        if (!report.Fix.IsEmpty)
        {
            properties = properties.Add(FixProperties.Barriers, FixProperties.Write(
                report.Fix.Select(edit => edit with { Span = edit.Span with { File = files.Find(edit.Span.File)?.FilePath ?? "" } })));
        }
        if (finding.Rule == Rule.InvalidAnnotation && location == type.Locations[0] && location.SourceTree?.GetRoot().FindToken(location.SourceSpan.Start).Parent?
            .AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Any(declaration => !declaration.Modifiers.Any(SyntaxKind.PartialKeyword)) == true)
        {
            properties = properties.Add(FixProperties.MissingPartial, "");
        }
        ImmutableArray<Step> trace = report.Trace ?? [];
        if (!trace.IsEmpty)
            properties = properties.Add("trace", string.Join("\n", trace.Select(step => step.Text)));
        IEnumerable<Location> related = trace.Select(step => step.Span).Prepend(finding.Clause).OfType<SourceSpan>().Select(files.Locate).OfType<Location>();
        return Diagnostic.Create(Descriptors.For(finding.Rule), location, related, properties, finding.Message);
    }

    /// <summary>Whether the error that stopped the generator is still there, so that the build fails on it and says why.</summary>
    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "It runs only for a type that did not compile, and a symbol action has no model.")]
    static bool CompilerExplains(SymbolAnalysisContext context, INamedTypeSymbol type, SourceFiles files, SourceSpan span) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.SyntaxTree).Append(files.Find(span.File)).OfType<SyntaxTree>().Distinct().Any(tree =>
            context.Compilation.GetSemanticModel(tree).GetDiagnostics(null, context.CancellationToken).Any(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error));
}
