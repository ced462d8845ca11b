using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Tests.Support;

// A namespace named for this folder would hide Roslyn's Compilation from every other test.
namespace RgCheck.Tests.Compiling;

/// <summary>A source as it would be written without RgCheck's annotations. <c>Atomic</c> and <c>ILock</c> are real code, and stay.</summary>
static class Unannotated
{
    /// <param name="keepGhostFields">Leaves the ghost fields in, as ordinary ones.</param>
    public static CSharpCompilation Compile(string source, bool keepGhostFields)
    {
        CSharpCompilation annotated = Checker.Compile(source);
        SemanticModel model = annotated.GetSemanticModel(annotated.SyntaxTrees[0]);
        SyntaxNode root = model.SyntaxTree.GetRoot();
        // ILock needs its Queue, so that only loses its body.
        SyntaxNode[] annotations = [.. Annotations(model, keepGhostFields)];
        SyntaxNode plain = root.TrackNodes(annotations);
        plain = plain.RemoveNodes(
            plain.GetCurrentNodes(annotations.Where(node => node is not PropertyDeclarationSyntax)),
            SyntaxRemoveOptions.KeepNoTrivia
        )!;
        plain = plain.ReplaceNodes(plain.GetCurrentNodes(annotations.OfType<PropertyDeclarationSyntax>()), (_, _) =>
            SyntaxFactory.ParseMemberDeclaration("public Seq<int> Queue { get; }")!
        );
        return Checker.Compile(plain.ToFullString());
    }

    /// <summary>The attributes, the Spec statements, the ghost state, and the private helpers that real code does not call.</summary>
    public static IEnumerable<SyntaxNode> Annotations(SemanticModel model, bool keepGhostFields)
    {
        SyntaxNode root = model.SyntaxTree.GetRoot();
        ISymbol? Symbol(SyntaxNode node) => model.GetSymbolInfo(node).Symbol?.OriginalDefinition;
        bool IsGhost(SyntaxNode declaration) =>
            !keepGhostFields
            && model
                .GetDeclaredSymbol(declaration)!
                .GetAttributes()
                .Any(attribute => attribute.AttributeClass?.Name == nameof(GhostAttribute));
        bool IsSpecStatement(SyntaxNode node) =>
            node is ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call }
            && Symbol(call)?.ContainingType.Name == nameof(Spec);
        bool Runs(IMethodSymbol method) =>
            method.DeclaredAccessibility != Accessibility.Private
            || !method.ExplicitInterfaceImplementations.IsEmpty
            || root.DescendantNodes(node => !IsSpecStatement(node))
                .OfType<InvocationExpressionSyntax>()
                .Any(call =>
                    SymbolEqualityComparer.Default.Equals(Symbol(call), method)
                    && (
                        call.FirstAncestorOrSelf<MethodDeclarationSyntax>() is not { } caller
                        || Runs(model.GetDeclaredSymbol(caller)!)
                    )
                );
        return root.DescendantNodes()
            .Where(node =>
                node switch
                {
                    AttributeListSyntax list => list.Attributes.All(attribute =>
                        Symbol(attribute)?.ContainingNamespace.Name == nameof(RgCheck)
                    ),
                    FieldDeclarationSyntax field => IsGhost(field.Declaration.Variables[0]),
                    PropertyDeclarationSyntax property => IsGhost(property),
                    MethodDeclarationSyntax method => !Runs(model.GetDeclaredSymbol(method)!),
                    _ => IsSpecStatement(node),
                }
            );
    }
}
