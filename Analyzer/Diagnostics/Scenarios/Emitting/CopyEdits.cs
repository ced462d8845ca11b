using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.Diagnostics.Scenarios.Emitting;

/// <summary>How the copy of a file differs from it. No edit adds or removes a line.</summary>
static class CopyEdits
{
    /// <summary>In the order of their positions.</summary>
    public static ImmutableArray<TextChange> For(
        Compilation compilation,
        SyntaxTree tree,
        CancellationToken cancellation
    )
    {
        // With these gone, the symbols give the true lines. The compiler applies them again to each diagnostic.
        IEnumerable<TextChange> directives = LineDirectives(tree.GetRoot(cancellation))
            .Select(directive => new TextChange(directive.Span, ""));
        return
        [
            .. KeptAssertions
                .Edits(compilation, tree, cancellation)
                .Concat(directives)
                .OrderBy(edit => edit.Span.Start),
        ];
    }

    public static IEnumerable<DirectiveTriviaSyntax> LineDirectives(SyntaxNode root)
    {
        for (DirectiveTriviaSyntax? next = root.GetFirstDirective(); next is not null; next = next.GetNextDirective())
        {
            if (next is LineOrSpanDirectiveTriviaSyntax { IsActive: true })
                yield return next;
        }
    }
}
