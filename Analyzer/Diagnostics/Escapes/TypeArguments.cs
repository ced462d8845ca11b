using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>Generic code may copy any <c>T</c>, so a verified struct may not be one.</summary>
sealed class TypeArguments(VerifiedStructs structs)
{
    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterSyntaxNodeAction(
            Written,
            SyntaxKind.TypeArgumentList,
            SyntaxKind.NullableType,
            SyntaxKind.TupleType
        );
        start.RegisterOperationAction(Inferred, OperationKind.Invocation, OperationKind.MethodReference);
    }

    void Written(SyntaxNodeAnalysisContext context)
    {
        IEnumerable<TypeSyntax> arguments = context.Node switch
        {
            TypeArgumentListSyntax list => list.Arguments,
            TupleTypeSyntax tuple => tuple.Elements.Select(element => element.Type),
            _ => [((NullableTypeSyntax)context.Node).ElementType],
        };
        foreach (var argument in arguments.OfType<NameSyntax>())
        {
            if (
                structs.Describe(
                    context.SemanticModel.GetSymbolInfo(argument, context.CancellationToken).Symbol as ITypeSymbol
                ) is
                { } what
            )
                context.ReportEscape(what.Verified, Message(what), argument);
        }
    }

    void Inferred(OperationAnalysisContext context)
    {
        var method = context.Operation is IInvocationOperation call
            ? call.TargetMethod
            : ((IMethodReferenceOperation)context.Operation).Method;
        if (
            method.IsGenericMethod
            && !NamesTypeArguments(context.Operation.Syntax)
            && method.TypeArguments.Select(structs.Describe).FirstOrDefault(found => found is not null) is { } what
        )
            context.ReportEscape(what.Verified, Message(what));
    }

    static bool NamesTypeArguments(SyntaxNode use) =>
        use switch
        {
            InvocationExpressionSyntax call => NamesTypeArguments(call.Expression),
            MemberAccessExpressionSyntax access => access.Name is GenericNameSyntax,
            MemberBindingExpressionSyntax binding => binding.Name is GenericNameSyntax,
            _ => use is GenericNameSyntax,
        };

    static string Message(Immovable what) =>
        $"{what} cannot be a type argument, because generic code may copy it; wrap it in a class";
}
