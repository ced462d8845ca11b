using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.CodeFixes.Editing;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Puts new statements before and after a statement, and braces around them if it stood alone under an <c>if</c> or a loop.</summary>
static class StatementFences
{
    /// <summary>The statement that takes the fence. It goes after a label, so that a jump passes it too, and inside a body's braces.</summary>
    public static StatementSyntax? Anchor(StatementSyntax? statement, bool before) =>
        statement switch
        {
            LabeledStatementSyntax labeled => Anchor(labeled.Statement, before),
            BlockSyntax block when !IsInList(block) => Anchor(
                before ? block.Statements.FirstOrDefault() : block.Statements.LastOrDefault(),
                before
            ),
            _ => statement,
        };

    public static bool TryInsert(FileContext file, StatementSyntax statement, List<string> before, List<string> after)
    {
        if (
            after.Count > 0
            && statement is ReturnStatementSyntax exit
            && ReturnedValue.Hold(file, exit.Expression) is { } held
        )
        {
            file.Splices.Replace(
                exit.ReturnKeyword.Span,
                held.Declaration + (exit.ReturnKeyword.HasTrailingTrivia ? "" : " ")
            );
            after = [.. after, held.Return];
        }
        else if (
            after.Count > 0
            && file.Model.AnalyzeControlFlow(statement) is { Succeeded: true, EndPointIsReachable: false }
        )
        {
            return false;
        }

        bool braces = !IsInList(statement);
        Open(file, statement, before, braces);
        Close(file, statement, after, braces);
        return true;
    }

    static void Open(FileContext file, StatementSyntax statement, List<string> lines, bool braces)
    {
        if (!Layout.StartsLine(statement))
        {
            file.Splices.Open(
                Layout.InlineStart(statement),
                (braces ? "{ " : "") + string.Concat(lines.Select(line => line + " ")),
                statement.Span
            );
            return;
        }

        string newLine = file.Layout.NewLine(statement);
        string text = string.Concat(lines.Select(line => file.Layout.Indent(statement) + line + newLine));
        if (braces && Layout.BracesTrail(statement) && !statement.GetLeadingTrivia().Any(trivia => trivia.IsDirective))
            file.Splices.Open(statement.GetFirstToken().GetPreviousToken().Span.End, " {", statement.Span);
        else if (braces)
            text = file.Layout.Indent(statement.Parent!) + "{" + newLine + text;
        file.Splices.Open(Layout.AboveComments(statement), text, statement.Span);
    }

    static void Close(FileContext file, StatementSyntax statement, List<string> lines, bool braces)
    {
        if (Layout.LineEnd(statement) is { } end && OwnLineIndent(file, statement) is { } indent)
        {
            string newLine = file.Layout.NewLine(statement);
            string brace = braces ? newLine + file.Layout.Indent(statement.Parent!) + "}" : "";
            file.Splices.Close(
                end,
                string.Concat(lines.Select(line => newLine + indent + line)) + brace,
                statement.Span
            );
        }
        else
        {
            file.Splices.Close(
                Layout.InlineEnd(statement),
                string.Concat(lines.Select(line => " " + line)) + (braces ? " }" : ""),
                statement.Span
            );
        }
    }

    /// <summary>The indentation of a line after the statement; null if the statement and its neighbours share their lines with other code.</summary>
    static string? OwnLineIndent(FileContext file, StatementSyntax statement)
    {
        if (Layout.StartsLine(statement))
            return file.Layout.Indent(statement);
        var list = statement.Ancestors().First(ancestor => ancestor is not LabeledStatementSyntax);
        if (
            IsInList(statement)
            && list.ChildNodes()
                .FirstOrDefault(node =>
                    node is StatementSyntax and not LabeledStatementSyntax && Layout.StartsLine(node)
                )
                is { } sibling
        )
            return file.Layout.Indent(sibling);
        return file.Layout.OnSameLine(statement.SpanStart, statement.Span.End) ? null : file.Layout.Indent(statement);
    }

    static bool IsInList(StatementSyntax statement) =>
        statement.Parent is BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax or LabeledStatementSyntax;
}
