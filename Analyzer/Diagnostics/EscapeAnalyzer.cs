using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics.Escapes;
using RgCheck.Logic;

namespace RgCheck.Diagnostics;

/// <summary>RG0003 for code outside a proof that can copy or change the state of a verified type behind its methods' backs.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EscapeAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Descriptors.For(Rule.Unsupported)];

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            if (!Usage.IsPossible(start.Compilation, start.CancellationToken))
                return;
            var structs = new VerifiedStructs();
            new VariableUses(structs).Register(start);
            new HiddenCopies(structs).Register(start);
            new TypeArguments(structs).Register(start);
            new UnseenCode(structs).Register(start);
            new OtherViews(structs).Register(start);
            new Addresses(structs).Register(start);
            new NestedAccess(new StatelessMembers(start.Compilation)).Register(start);
        });
    }
}
