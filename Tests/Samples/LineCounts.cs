using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Tests.Compiling;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Samples;

/// <summary>Counts the lines of a type that have a word on them. A line with any specification on it counts as specification.</summary>
static class LineCounts
{
    public static (int Specification, int Code) Of(string source)
    {
        CSharpCompilation compilation = Checker.Compile(source);
        SemanticModel model = compilation.GetSemanticModel(compilation.SyntaxTrees[0]);
        SyntaxNode type = model.SyntaxTree.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>().First();
        static IEnumerable<int> Lines(SyntaxNode node) =>
            node.DescendantTokens()
                .Where(token => token.Text.Any(char.IsLetter))
                .Select(token => token.GetLocation().GetLineSpan().StartLinePosition.Line)
                .Distinct();
        int specification = Unannotated
            .Annotations(model, keepGhostFields: false)
            .Where(type.Contains)
            .SelectMany(Lines)
            .Distinct()
            .Count();
        return (specification, Lines(type).Count() - specification);
    }
}
