using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RgCheck.SourceGenerator;

/// <summary>The limits on the shape of code. They bound every recursion over it, and what grows faster than its length.</summary>
static class Nesting
{
    const int Deepest = 1000,
        DeepestLoop = 32,
        MostNodes = 10_000,
        LargestType = 500;

    /// <summary>Null if the code is within the limits.</summary>
    public static string? Problem(SyntaxNode root, bool isClause)
    {
        int nodes = 0;
        for (var open = new Stack<(SyntaxNode Node, int Depth, int Loops)>([(root, 0, 0)]); open.Count > 0; )
        {
            (SyntaxNode node, int depth, int loops) = open.Pop();
            loops += node
                is WhileStatementSyntax
                    or DoStatementSyntax
                    or ForStatementSyntax
                    or CommonForEachStatementSyntax
                ? 1
                : 0;
            if (depth > Deepest || loops > DeepestLoop)
                return $"RgCheck cannot check code whose {(depth > Deepest ? $"statements and expressions are nested more than {Deepest}" : $"loops are nested more than {DeepestLoop}")} deep";
            if (++nodes > MostNodes && !isClause)
                return $"RgCheck cannot check a method of more than {MostNodes} syntax nodes; split it";

            // The declaration of a type stands for its primary constructor.
            foreach (
                SyntaxNode child in node.ChildNodes()
                    .Where(child => node is not TypeDeclarationSyntax || child is not MemberDeclarationSyntax)
            )
                open.Push((child, depth + 1, loops));
        }
        return null;
    }

    /// <summary>Generic code that calls itself can make ever larger types.</summary>
    public static bool IsTooLarge(IEnumerable<ITypeSymbol> types)
    {
        var open = new Stack<ITypeSymbol>(types);
        for (int seen = 0; open.Count > 0 && seen < LargestType; seen++)
        {
            foreach (
                ITypeSymbol part in open.Pop() switch
                {
                    INamedTypeSymbol named => named.TypeArguments,
                    IArrayTypeSymbol array => [array.ElementType],
                    _ => [],
                }
            )
                open.Push(part);
        }
        return open.Count > 0;
    }
}
