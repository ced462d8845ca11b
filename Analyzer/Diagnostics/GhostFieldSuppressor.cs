using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>The compiler takes a ghost field for unused or unset, because the code that sets and reads it compiles to nothing.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class GhostFieldSuppressor : DiagnosticSuppressor
{
    const string Reason = "Only the proof uses a ghost field.";

    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
    [new("RGS0169", "CS0169", Reason), new("RGS0414", "CS0414", Reason), new("RGS0649", "CS0649", Reason)];

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (Diagnostic warning in context.ReportedDiagnostics)
        {
            if (
                warning.Location.SourceTree is { } tree
                && context
                    .GetSemanticModel(tree)
                    .GetDeclaredSymbol(
                        tree.GetRoot(context.CancellationToken).FindNode(warning.Location.SourceSpan),
                        context.CancellationToken
                    )
                    is { } field
                && Annotations.Has(field, Annotations.Ghost)
            )
            {
                context.ReportSuppression(
                    Suppression.Create(
                        SupportedSuppressions.Single(each => each.SuppressedDiagnosticId == warning.Id),
                        warning
                    )
                );
            }
        }
    }
}
