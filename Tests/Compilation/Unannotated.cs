using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Tests.Support;

// A namespace named for this folder would hide Roslyn's Compilation from every other test.
namespace RgCheck.Tests.Compiling;

/// <summary>A source as it would be written without RgCheck.</summary>
static class Unannotated
{
    /// <summary>Takes out the attributes, the Spec statements, the ghost fields and the helpers that read them.</summary>
    /// <param name="keepGhostFields">Leaves the ghost fields in, as ordinary ones.</param>
    public static CSharpCompilation Compile(string source, bool keepGhostFields)
    {
        CSharpCompilation annotated = Checker.Compile(source);
        SemanticModel model = annotated.GetSemanticModel(annotated.SyntaxTrees[0]);
        bool IsRgCheck(SyntaxNode node) => model.GetSymbolInfo(node).Symbol?.ContainingAssembly?.Name == typeof(Spec).Assembly.GetName().Name;
        bool IsGhost(ISymbol? symbol) => symbol?.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(GhostAttribute)) == true;
        bool IsSpecStatement(SyntaxNode node) => node is ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call } && IsRgCheck(call);
        bool IsAnnotation(SyntaxNode node) => node switch
        {
            AttributeListSyntax list => list.Attributes.All(IsRgCheck),
            FieldDeclarationSyntax field => !keepGhostFields && IsGhost(model.GetDeclaredSymbol(field.Declaration.Variables[0])),
            MethodDeclarationSyntax method => method.DescendantNodes(child => !IsSpecStatement(child)).Any(child => IsGhost(model.GetSymbolInfo(child).Symbol)),
            UsingDirectiveSyntax directive => !keepGhostFields && IsRgCheck(directive.NamespaceOrType),
            _ => IsSpecStatement(node),
        };

        SyntaxNode root = model.SyntaxTree.GetRoot();
        string plain = root.RemoveNodes(root.DescendantNodes().Where(IsAnnotation), SyntaxRemoveOptions.KeepNoTrivia)!.ToFullString();
        // Without the reference, an annotation that was missed is a compiler error. A ghost's initializer may name Spec.Nobody.
        return Checker.Compile(plain, keepGhostFields ? null : Basic.Reference.Assemblies.Net100.References.All);
    }
}
