using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Tests.Barriers;

namespace RgCheck.Tests.Exploring;

/// <summary>Every way to make one small mistake in a source file.</summary>
static class Mutants
{
    public static IEnumerable<(string Change, string Source)> Of(string source)
    {
        (string, string) Replace(TextSpan span, string code, string change) =>
            (change, source[..span.Start] + code + source[span.End..]);
        foreach (WrittenBarrier barrier in WrittenBarrier.In(source))
        {
            foreach (string weaker in barrier.Weaker(hasOneWayBarriers: true))
                yield return ($"`{barrier.Code}` as `{weaker}`", barrier.ReplaceIn(source, weaker));
        }
        foreach (SyntaxNode node in CSharpSyntaxTree.ParseText(source).GetRoot().DescendantNodes())
        {
            if (
                node switch
                {
                    IfStatementSyntax test => test.Condition,
                    WhileStatementSyntax loop => loop.Condition,
                    DoStatementSyntax loop => loop.Condition,
                    _ => null,
                } is
                { } condition
            )
                yield return Replace(condition.Span, $"!({condition})", $"`{condition}` flipped");
            SyntaxList<StatementSyntax> statements = (node as BlockSyntax)?.Statements ?? default;
            foreach ((StatementSyntax first, StatementSyntax second) in statements.Zip(statements.Skip(1)))
                yield return Replace(
                    TextSpan.FromBounds(first.SpanStart, second.Span.End),
                    $"{second}\n{first}",
                    $"`{first}` swapped with what follows"
                );
        }
    }
}
