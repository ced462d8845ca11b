using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.CodeFixes.Editing;

/// <summary>Finds the place for <c>using System.Threading;</c>. It is never inside an <c>#if</c>, where other builds would lose it.</summary>
static class ThreadingUsing
{
    public const string Namespace = "System.Threading";
    const string Directive = $"using {Namespace};";

    public static TextChange Insertion(CompilationUnitSyntax root, Layout layout)
    {
        var usings = root is { Usings: [], Members: [BaseNamespaceDeclarationSyntax only] } ? only.Usings : root.Usings;
        var anchors = usings.Where(directive => !IsConditional(root, directive.SpanStart)).ToList();
        bool systemFirst = !anchors.Where(IsPlain).SkipWhile(IsSystem).Any(IsSystem);

        var previous = anchors.LastOrDefault(directive =>
            directive.GlobalKeyword != default || (IsPlain(directive) && SortsEarlier(directive, systemFirst))
        );
        var lastGlobal = usings.LastOrDefault(directive => directive.GlobalKeyword != default);
        if (previous is not null && previous.SpanStart >= (lastGlobal?.SpanStart ?? 0))
            return After(previous, layout);
        if (anchors.FirstOrDefault(directive => directive.GlobalKeyword == default) is { } next)
            return Before(next, layout);

        SyntaxNode first = root.ChildNodes()
            .FirstOrDefault(node => node is not (UsingDirectiveSyntax or ExternAliasDirectiveSyntax))
            ?? root;
        string newLine = layout.NewLine(first);
        return Insert(BelowHeader(root, first), Directive + newLine + newLine);
    }

    static TextChange After(UsingDirectiveSyntax previous, Layout layout) =>
        Layout.LineEnd(previous) is { } end
            ? Insert(end, layout.NewLine(previous) + layout.Indent(previous) + Directive)
            : Insert(previous.Span.End, " " + Directive);

    static TextChange Before(UsingDirectiveSyntax next, Layout layout)
    {
        if (!Layout.StartsLine(next))
            return Insert(next.SpanStart, Directive + " ");
        // A comment above the first line of a file is the file's header.
        int position = next.FullSpan.Start == 0 ? layout.LineStart(next.SpanStart) : Layout.AboveComments(next);
        return Insert(position, layout.Indent(next) + Directive + layout.NewLine(next));
    }

    /// <summary>Below the file's header and its <c>#define</c>s, and above the comment of its first declaration.</summary>
    static int BelowHeader(CompilationUnitSyntax root, SyntaxNode first)
    {
        int limit = first is BaseNamespaceDeclarationSyntax ? first.SpanStart : Layout.AboveComments(first);
        return first
            .GetLeadingTrivia()
            .Where(trivia => trivia.IsDirective || trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            .Select(trivia => trivia.FullSpan.End)
            .Where(position => position <= limit && !IsConditional(root, position))
            .DefaultIfEmpty(first.FullSpan.Start)
            .Last();
    }

    static bool IsConditional(CompilationUnitSyntax root, int position)
    {
        int depth = 0;
        for (
            var directive = root.GetFirstDirective();
            directive?.SpanStart < position;
            directive = directive.GetNextDirective()
        )
            depth += directive switch
            {
                IfDirectiveTriviaSyntax => 1,
                EndIfDirectiveTriviaSyntax => -1,
                _ => 0,
            };
        return depth > 0;
    }

    static bool SortsEarlier(UsingDirectiveSyntax directive, bool systemFirst) =>
        (!systemFirst || IsSystem(directive))
        && string.Compare(Name(directive), Namespace, StringComparison.OrdinalIgnoreCase) < 0;

    static bool IsPlain(UsingDirectiveSyntax directive) =>
        directive.Alias is null && directive.StaticKeyword == default && directive.GlobalKeyword == default;

    static bool IsSystem(UsingDirectiveSyntax directive) => Name(directive).Split('.')[0] == "System";

    static string Name(UsingDirectiveSyntax directive) => directive.NamespaceOrType.ToString();

    static TextChange Insert(int position, string text) => new(new TextSpan(position, 0), text);
}
