using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>Ways to see the memory of a verified struct as something else, through which any code can overwrite it.</summary>
sealed class OtherViews(VerifiedStructs structs)
{
    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationAction(CheckView, OperationKind.Conversion, OperationKind.InlineArrayAccess);
        start.RegisterSymbolAction(CheckOverlap, SymbolKind.Field);
    }

    void CheckView(OperationAnalysisContext context)
    {
        Immovable? seen = context.Operation switch
        {
            IConversionOperation { Conversion.IsIdentity: true } => null,
            IConversionOperation { Type: IPointerTypeSymbol pointer, Operand: not IAddressOfOperation } =>
                structs.Describe(pointer.PointedAtType),
            IConversionOperation conversion when structs.DescribeElement(conversion.Operand.Type) is { } element =>
                IsCheckedElsewhere(conversion) ? null : element,
            IConversionOperation
            {
                Operand.Type.IsValueType: true,
                Type: INamedTypeSymbol { IsRefLikeType: true } span
            } => ElementOf(span),
            IInlineArrayAccessOperation { Type: INamedTypeSymbol { IsRefLikeType: true } span } => ElementOf(span),
            _ => null,
        };
        if (seen is not null)
            context.ReportEscape(
                seen.Verified,
                $"this lets unverified code overwrite {seen}; use it in place or by ref"
            );
    }

    Immovable? ElementOf(INamedTypeSymbol span) =>
        span.TypeArguments is [var element] ? structs.Describe(element) : null;

    /// <summary>Loops, comparisons, locks and the methods of <c>Array</c> keep no reference to the array.</summary>
    static bool IsCheckedElsewhere(IConversionOperation conversion) =>
        conversion.Parent
            is IForEachLoopOperation
                or IBinaryOperation
                or ILockOperation
                or IArgumentOperation { Parameter.ContainingType.SpecialType: SpecialType.System_Array };

    void CheckOverlap(SymbolAnalysisContext context)
    {
        var field = (IFieldSymbol)context.Symbol;
        if (
            field.IsStatic
            || structs.Describe(field.Type) is not { } what
            || !SourceGenerator.Layouts.MayOverlap(field)
        )
            return;

        string message = $"another field may overlap {what}, and so overwrite it";
        context.ReportDiagnostic(Escape.At(what.Verified, field.Locations[0], message));
    }
}
