using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Turns <c>x</c> into <c>Volatile.Read(ref x)</c>.</summary>
static class VolatileReads
{
    public static bool TryRewrite(FileContext file, ExpressionSyntax location)
    {
        var use = Locations.Outermost(location);
        if (!IsValue(use) || file.OpenCall("Read", location) is not { } call)
            return false;

        file.Splices.Wrap(location.Span, call, ")");
        if (InferredName(file, use) is { } name)
            file.Splices.Open(use.SpanStart, name, use.Span);
        if (use.Parent is ArgumentSyntax { RefKindKeyword: var keyword } && keyword.IsKind(SyntaxKind.InKeyword))
            file.Splices.Replace(
                keyword.SpanStart,
                keyword.TrailingTrivia is [var space, ..] && space.IsKind(SyntaxKind.WhitespaceTrivia)
                    ? space.Span.End
                    : keyword.Span.End,
                ""
            );
        return true;
    }

    static bool IsValue(ExpressionSyntax use) =>
        use.Parent switch
        {
            AssignmentExpressionSyntax assignment => assignment.Left != use,
            ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => IsValue(tuple),
            ArgumentSyntax argument => argument.RefKindKeyword.Kind() is SyntaxKind.None or SyntaxKind.InKeyword,
            MemberAccessExpressionSyntax access => access.Expression == use,
            RefExpressionSyntax => false,
            var parent => !parent.IsKind(SyntaxKind.AddressOfExpression),
        };

    /// <summary>A call infers no member name, so the name that the location gave must now be written out.</summary>
    static string? InferredName(FileContext file, ExpressionSyntax use)
    {
        if (
            (use is MemberAccessExpressionSyntax access ? access.Name : use)
            is not IdentifierNameSyntax { Identifier: var name }
        )
            return null;
        return use.Parent switch
        {
            AnonymousObjectMemberDeclaratorSyntax { NameEquals: null } => $"{name.Text} = ",
            ArgumentSyntax { NameColon: null, Parent: TupleExpressionSyntax tuple } element
                when KeepsName(file, tuple, element, name.ValueText) => $"{name.Text}: ",
            _ => null,
        };
    }

    /// <summary>The compiler warns about an explicit name that is then dropped, by a conversion, a comparison or a deconstruction.</summary>
    static bool KeepsName(FileContext file, TupleExpressionSyntax tuple, ArgumentSyntax element, string name) =>
        Locations.Outermost(tuple).Parent
            is not (
                BinaryExpressionSyntax
                or AssignmentExpressionSyntax { Left: TupleExpressionSyntax or DeclarationExpressionSyntax }
            )
        && file.Model.GetTypeInfo(tuple, file.Cancellation).ConvertedType is INamedTypeSymbol { IsTupleType: true } type
        && type.TupleElements.ElementAtOrDefault(tuple.Arguments.IndexOf(element))?.Name == name;
}
