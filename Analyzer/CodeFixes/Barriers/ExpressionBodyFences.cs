using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.CodeFixes.Editing;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Turns an expression body into a block, with new statements before and after the expression.</summary>
static class ExpressionBodyFences
{
    public static bool TryInsert(
        FileContext file,
        ArrowExpressionClauseSyntax body,
        List<string> before,
        List<string> after
    )
    {
        var member = body.Parent!;
        var semicolon = member.GetLastToken();
        if (!semicolon.IsKind(SyntaxKind.SemicolonToken) || SplitByDirectives(body, semicolon))
            return false;

        bool throws = body.Expression is ThrowExpressionSyntax;
        string keyword = throws || ReturnsNothing(file, body) ? "" : "return ";
        if (after.Count > 0 && (throws || keyword.Length > 0))
        {
            if (throws || ReturnedValue.Hold(file, body.Expression) is not { } held)
                return false;
            keyword = held.Declaration + " ";
            after = [.. after, held.Return];
        }

        // In a list such as { get => x; set => x = value; } the block stays on the line.
        int? lineEnd = Layout.StartsLine(member) ? Layout.LineEnd(member) : null;
        string Break(int depth) => lineEnd is null ? " " : LineBreak(file, member, depth);
        string Brace(int depth) => (Layout.BracesTrail(member) ? " " : Break(depth)) + "{";

        bool needsGetter = member is BasePropertyDeclarationSyntax;
        int inner = needsGetter ? 2 : 1;
        var (start, headEndsLine) = Head(file, body);
        string opening =
            (headEndsLine ?? Brace(0))
            + (needsGetter ? Break(1) + "get" + Brace(1) : "")
            + string.Concat(before.Select(line => Break(inner) + line))
            + Break(inner);
        ReplaceArrow(file, body, start, opening, keyword, LineBreak(file, member, inner));

        string closing =
            string.Concat(after.Select(line => Break(inner) + line))
            + (needsGetter ? Break(1) + "}" : "")
            + Break(0)
            + "}";
        file.Splices.Close(lineEnd ?? Layout.InlineEnd(member), closing, member.Span);
        return true;
    }

    /// <summary>Where the signature and its comments end, and the opening brace if these force it onto a new line.</summary>
    static (int End, string? Brace) Head(FileContext file, ArrowExpressionClauseSyntax body)
    {
        var previous = body.ArrowToken.GetPreviousToken();
        var last = previous
            .TrailingTrivia.Concat(body.ArrowToken.LeadingTrivia)
            .LastOrDefault(trivia => !Layout.IsSpace(trivia));
        if (last.IsKind(SyntaxKind.None))
            return (previous.Span.End, null);
        return (
            last.FullSpan.End,
            (last.IsDirective ? file.Layout.Indent(body.Parent!) : LineBreak(file, body.Parent!, 0)) + "{"
        );
    }

    static void ReplaceArrow(
        FileContext file,
        ArrowExpressionClauseSyntax body,
        int start,
        string opening,
        string keyword,
        string lineBreak
    )
    {
        var gap = body.ArrowToken.TrailingTrivia.Concat(body.Expression.GetLeadingTrivia()).ToList();
        var comments = gap.Where(trivia => !Layout.IsSpace(trivia)).Select(trivia => trivia.ToFullString().TrimEnd());
        if (gap.Any(trivia => trivia.IsDirective))
            file.Splices.Replace(start, body.ArrowToken.Span.End, (opening + keyword).TrimEnd());
        else if (gap.Any(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)))
            file.Splices.Replace(
                start,
                body.Expression.SpanStart,
                opening + string.Concat(comments.Select(comment => comment + lineBreak)) + keyword
            );
        else
            file.Splices.Replace(
                start,
                body.Expression.SpanStart,
                opening + keyword + string.Concat(comments.Select(comment => comment + " "))
            );
    }

    static string LineBreak(FileContext file, SyntaxNode member, int depth) =>
        file.Layout.NewLine(member)
        + file.Layout.Indent(member)
        + string.Concat(Enumerable.Repeat(file.Layout.IndentStep(member), depth));

    static bool ReturnsNothing(FileContext file, ArrowExpressionClauseSyntax body) =>
        file.Model.GetOperation(body, file.Cancellation)
            is IBlockOperation { Operations: [IExpressionStatementOperation, ..] };

    /// <summary>If the arrow and the semicolon are in different <c>#if</c> branches, another build would see only one of the new braces.</summary>
    static bool SplitByDirectives(ArrowExpressionClauseSyntax body, SyntaxToken semicolon)
    {
        bool Inside(DirectiveTriviaSyntax directive) =>
            body.SpanStart < directive.SpanStart && directive.SpanStart < semicolon.SpanStart;
        return body.Parent!.DescendantTrivia()
            .Select(trivia => trivia.GetStructure())
            .OfType<DirectiveTriviaSyntax>()
            .Any(directive =>
                directive is BranchingDirectiveTriviaSyntax or EndIfDirectiveTriviaSyntax
                && Inside(directive)
                && !directive.GetRelatedDirectives().All(Inside)
            );
    }
}
