using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.CodeFixes.Editing;

/// <summary>How a file is laid out, so that new code can look like the code beside it.</summary>
sealed class Layout(SourceText text)
{
    /// <summary>The line end nearest before the node, since a file may mix them.</summary>
    public string NewLine(SyntaxNode near)
    {
        if (text.Lines.Count == 1)
            return "\n";
        var line = text.Lines[Math.Min(text.Lines.IndexOf(near.SpanStart), text.Lines.Count - 2)];
        return text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
    }

    public string Indent(SyntaxNode node) =>
        new([.. text.Lines.GetLineFromPosition(node.SpanStart).ToString().TakeWhile(c => c is ' ' or '\t')]);

    /// <summary>One level of indentation: the step from the node to the nearest construct around it that is indented less.</summary>
    public string IndentStep(SyntaxNode node)
    {
        string inner = Indent(node);
        string? outer = node.Ancestors().Select(Indent).FirstOrDefault(indent => indent.Length < inner.Length);
        return outer is null ? "    " : inner.Substring(outer.Length);
    }

    public bool OnSameLine(int first, int second) => text.Lines.IndexOf(first) == text.Lines.IndexOf(second);

    public int LineStart(int position) => text.Lines.GetLineFromPosition(position).Start;

    public static bool StartsLine(SyntaxNode node) => StartsLine(node.GetFirstToken());

    public static bool StartsLine(SyntaxToken token) =>
        token.GetPreviousToken() is var previous
        && (previous.IsKind(SyntaxKind.None) || previous.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia));

    /// <summary>Where the node's last line ends, past any comment; null if more code follows on it.</summary>
    public static int? LineEnd(SyntaxNode node) =>
        node.GetTrailingTrivia() is [.., var last] && last.IsKind(SyntaxKind.EndOfLineTrivia) ? last.SpanStart : null;

    /// <summary>The start of the line above which new lines go: that of the node's own comment, but never above a directive.</summary>
    public static int AboveComments(SyntaxNode node)
    {
        int position = node.FullSpan.Start;
        bool blank = true;
        foreach (var trivia in node.GetLeadingTrivia())
        {
            bool endsLine = trivia.IsKind(SyntaxKind.EndOfLineTrivia);
            if (trivia.IsDirective || (endsLine && blank))
                position = trivia.FullSpan.End;
            blank = endsLine || trivia.IsDirective || (blank && trivia.IsKind(SyntaxKind.WhitespaceTrivia));
        }
        return position;
    }

    /// <summary>The start of a node in mid-line, with the comments just before it.</summary>
    public static int InlineStart(SyntaxNode node) =>
        node.GetFirstToken()
            .GetPreviousToken()
            .TrailingTrivia.Where(IsBlockComment)
            .Select(comment => comment.SpanStart)
            .DefaultIfEmpty(node.SpanStart)
            .First();

    /// <summary>The end of a node in mid-line, with the comments just after it.</summary>
    public static int InlineEnd(SyntaxNode node) =>
        node.GetTrailingTrivia()
            .Where(IsBlockComment)
            .Select(comment => comment.Span.End)
            .DefaultIfEmpty(node.Span.End)
            .Last();

    /// <summary>Whether the code around the node puts an opening brace at the end of a line.</summary>
    public static bool BracesTrail(SyntaxNode node) =>
        node.Ancestors()
            .Select(ancestor =>
                ancestor switch
                {
                    BlockSyntax block => block.OpenBraceToken,
                    TypeDeclarationSyntax type => type.OpenBraceToken,
                    _ => default,
                }
            )
            .Where(brace => brace.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia))
            .Select(brace => !StartsLine(brace))
            .FirstOrDefault();

    public static bool IsSpace(SyntaxTrivia trivia) =>
        trivia.Kind() is SyntaxKind.WhitespaceTrivia or SyntaxKind.EndOfLineTrivia;

    static bool IsBlockComment(SyntaxTrivia trivia) => trivia.IsKind(SyntaxKind.MultiLineCommentTrivia);
}
