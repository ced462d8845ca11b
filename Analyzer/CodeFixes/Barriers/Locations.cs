using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Hands a location to <c>Volatile</c>.</summary>
static class Locations
{
    /// <summary>The text up to the location in a call of <c>Volatile.Read</c> or <c>Write</c>; null if no overload takes it.</summary>
    public static string? OpenCall(this FileContext file, string method, ExpressionSyntax location)
    {
        if (!IsVariable(file, location) || file.Model.GetTypeInfo(location, file.Cancellation).Type is not { } type)
            return null;
        var parameter = file
            .Names.Type("Volatile")
            ?.GetMembers(method)
            .OfType<IMethodSymbol>()
            .Select(overload => overload.Parameters[0])
            .FirstOrDefault(first =>
                first.Type is ITypeParameterSymbol ? type.IsReferenceType : Same(first.Type, type)
            );
        if (parameter is null)
            return null;
        string? passing =
            IsWritable(file, location) ? "ref"
            : parameter.RefKind == RefKind.Ref ? null
            : "in";
        return passing is null ? null : $"{file.Names.Spell("Volatile", location)}.{method}({passing} ";
    }

    /// <summary>The expression with any parentheses and <c>!</c> around it.</summary>
    public static ExpressionSyntax Outermost(ExpressionSyntax expression) =>
        expression.Parent is ParenthesizedExpressionSyntax
        || expression.Parent.IsKind(SyntaxKind.SuppressNullableWarningExpression)
            ? Outermost((ExpressionSyntax)expression.Parent)
            : expression;

    static bool Same(ITypeSymbol left, ITypeSymbol right) =>
        left.SpecialType != SpecialType.None && left.SpecialType == right.SpecialType;

    static bool IsVariable(FileContext file, ExpressionSyntax location) =>
        file.Model.GetOperation(location, file.Cancellation) switch
        {
            null => false,
            { Parent: INameOfOperation } => false,
            IFieldReferenceOperation field => !field.Field.IsConst
                && field.Instance is not IConditionalAccessInstanceOperation,
            IArrayElementReferenceOperation element => element.ArrayReference
                is not IConditionalAccessInstanceOperation,
            IParameterReferenceOperation or IInlineArrayAccessOperation => true,
            ILocalReferenceOperation local => local.Local.IsRef,
            IPropertyReferenceOperation property => property.Property.RefKind != RefKind.None,
            IInvocationOperation call => call.TargetMethod.RefKind != RefKind.None,
            { Kind: OperationKind.None } => location.Kind()
                is SyntaxKind.PointerIndirectionExpression
                    or SyntaxKind.ElementAccessExpression,
            _ => false,
        };

    /// <summary>Asks the compiler whether it would give a writable reference to the location.</summary>
    static bool IsWritable(FileContext file, ExpressionSyntax location)
    {
        var probe = SyntaxFactory.ParseStatement($"_(ref {location});");
        if (!file.Model.TryGetSpeculativeSemanticModel(location.SpanStart, probe, out var speculative))
            return true;
        var argument = probe.DescendantNodes().OfType<ArgumentSyntax>().First().Expression;
        return speculative.GetSymbolInfo(argument, file.Cancellation).CandidateReason != CandidateReason.NotAVariable;
    }
}
