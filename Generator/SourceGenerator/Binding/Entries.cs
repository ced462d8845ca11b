using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>Tells which methods a thread may start in.</summary>
static class Entries
{
    public static bool Is(IMethodSymbol method) =>
        method.MethodKind is not (MethodKind.Constructor or MethodKind.StaticConstructor)
        && (
            method.DeclaredAccessibility != Accessibility.Private
            || !method.ExplicitInterfaceImplementations.IsEmpty
            || method is { IsStatic: true, Name: "Main" }
        );

    /// <summary>
    /// In a type that is not verified, constructors are not walked unless they must be, so a private method may be
    /// started through a delegate unseen. A constructor counts if it may make a lambda or touch an ordered static.
    /// </summary>
    public static bool CanRace(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        IEnumerable<SyntaxNode> code = type.DeclaringSyntaxReferences.SelectMany(reference =>
            reference.GetSyntax().DescendantNodes(node => node is not AttributeListSyntax)
        );
        if (method.MethodKind is not (MethodKind.Constructor or MethodKind.StaticConstructor))
            return Is(method)
                || code.OfType<SimpleNameSyntax>()
                    .Any(name => name.Identifier.ValueText == method.Name && !IsCalled(name));
        return code.OfType<AnonymousFunctionExpressionSyntax>()
                .Any(lambda => lambda.FirstAncestorOrSelf<MemberDeclarationSyntax>() is not MethodDeclarationSyntax)
            || (
                !method.IsStatic
                && Annotations
                    .On(type, Annotations.Ordered)
                    .SelectMany(ordered => ordered.ConstructorArguments)
                    .Any(name => type.GetMembers(name.Value as string ?? "").Any(member => member.IsStatic))
            );
    }

    static bool IsCalled(SimpleNameSyntax name) =>
        (name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access.Parent : name.Parent)
        is InvocationExpressionSyntax;
}
