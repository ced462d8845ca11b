using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>A pointer to a verified struct can be cast to one that writes its private fields.</summary>
sealed class Addresses(VerifiedStructs structs)
{
    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationAction(AddressOf, OperationKind.AddressOf);
        start.RegisterSyntaxNodeAction(Pinned, SyntaxKind.FixedStatement);
    }

    void AddressOf(OperationAnalysisContext context)
    {
        if (structs.Describe(((IAddressOfOperation)context.Operation).Reference.Type) is { } what)
            context.ReportEscape(what.Verified, Message(what));
    }

    void Pinned(SyntaxNodeAnalysisContext context)
    {
        var declaration = ((FixedStatementSyntax)context.Node).Declaration;
        var pointer =
            context.SemanticModel.GetTypeInfo(declaration.Type, context.CancellationToken).Type as IPointerTypeSymbol;
        foreach (var variable in declaration.Variables)
        {
            if (variable.Initializer?.Value is not { } source || source.IsKind(SyntaxKind.AddressOfExpression))
                continue;
            var pinned = context.SemanticModel.GetTypeInfo(source, context.CancellationToken).Type;
            if ((structs.Describe(pointer?.PointedAtType) ?? structs.DescribeElement(pinned)) is { } what)
                context.ReportEscape(what.Verified, Message(what), source);
        }
    }

    static string Message(Immovable what) => $"a pointer to {what} lets unverified code write its fields; use a ref";
}
