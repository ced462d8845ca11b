using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>Reports an escape, unless the code never runs or does not compile.</summary>
static class Escape
{
    static readonly DiagnosticDescriptor Unsupported = Descriptors.For(Rule.Unsupported);

    /// <param name="voided">The type whose proof does not cover it.</param>
    public static Diagnostic At(ITypeSymbol voided, Location location, string message) =>
        Diagnostic.Create(Unsupported, location, ReportProperties.About(voided), message);

    public static void ReportEscape(
        this OperationAnalysisContext context,
        ITypeSymbol voided,
        string message,
        SyntaxNode? at = null
    )
    {
        if (Runs(context.Operation))
            context.ReportDiagnostic(At(voided, (at ?? context.Operation.Syntax).GetLocation(), message));
    }

    public static void ReportEscape(
        this SyntaxNodeAnalysisContext context,
        ITypeSymbol voided,
        string message,
        SyntaxNode at
    )
    {
        var calls = at.Ancestors()
            .OfType<InvocationExpressionSyntax>()
            .Select(call => context.SemanticModel.GetOperation(call, context.CancellationToken));
        if (!at.IsPartOfStructuredTrivia() && calls.All(Runs))
            context.ReportDiagnostic(At(voided, at.GetLocation(), message));
    }

    public static bool Runs(IOperation? operation)
    {
        if (operation?.Parent is IInvalidOperation)
            return false;
        for (; operation is not null; operation = operation.Parent)
        {
            if (operation is INameOfOperation || operation.IsSpecCall())
                return false;
        }
        return true;
    }

    /// <summary>The code on one line, since a build prints only the first line of a message.</summary>
    public static string Quote(SyntaxNode code) =>
        $"'{string.Join(" ", code.ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(line => line.Trim()))}'";
}
