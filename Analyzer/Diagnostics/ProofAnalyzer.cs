using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Engine;
using RgCheck.Engine.Solving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>Reads the conditions that the generator wrote for each annotated type, discharges them, and reports.</summary>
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
            start.RegisterSymbolAction(symbol => Analyze(symbol, files, settings), SymbolKind.NamedType);
        });
    }

    static void Analyze(SymbolAnalysisContext context, Lazy<SourceFiles> files, Settings settings)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!Annotations.IsChecked(type))
            return;
        void Refuse(Rule rule, string reason) => context.ReportDiagnostic(Diagnostic.Create(Descriptors.For(rule), type.Locations[0], $"'{type.Name}' is not checked: {reason}"));
        try
        {
            if (settings.Budget is not { } budget)
                Refuse(Rule.SolverFailed, "RgCheckBudget must be a whole number from 1 to 4294967295");
            else if (files.Value.Find(GeneratedNames.Conditions(type)) is not { } conditions)
                Refuse(Rule.Unsupported, "RgCheck's source generator wrote no conditions for it, which happens if another generator declares it");
            else
            {
                if (Annotations.Has(type, Annotations.Verified))
                    SolverPool.Warm(settings.Solver);
                ProofPlan plan = PlanReader.Read(conditions.GetText(context.CancellationToken).ToString());
                using SolverLease solver = SolverPool.Rent(settings.Solver);
                foreach (Report report in Verifier.Verify(plan, solver, budget, context.CancellationToken))
                {
                    if (report.Finding.Message != Finding.DoesNotCompile || !CompilerExplains(context, type, files.Value, report.Finding.Span))
                        context.ReportDiagnostic(ToDiagnostic(report, type, files.Value));
                }
            }
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // An exception that left the analyzer would be only a warning, and the build would pass.
            Refuse(Rule.Unsupported, $"a fault in RgCheck ({fault.GetType().Name}: {fault.Message.Split('\n')[0].Trim()})");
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
        Location? clause = finding.Clause is { } span ? files.Locate(span) : null;
        return Diagnostic.Create(Descriptors.For(finding.Rule), location, clause is null ? [] : [clause], properties, finding.Message);
    }

    /// <summary>Whether the error that stopped the generator is still there, so that the build fails on it and says why.</summary>
    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "It runs only for a type that did not compile, and a symbol action has no model.")]
    static bool CompilerExplains(SymbolAnalysisContext context, INamedTypeSymbol type, SourceFiles files, SourceSpan span) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.SyntaxTree).Append(files.Find(span.File)).OfType<SyntaxTree>().Distinct().Any(tree =>
            context.Compilation.GetSemanticModel(tree).GetDiagnostics(null, context.CancellationToken).Any(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error));
}
