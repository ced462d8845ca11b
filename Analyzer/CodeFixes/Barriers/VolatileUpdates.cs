using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Makes the read, the write or both halves of <c>x = v</c>, <c>x += v</c>, <c>x ??= v</c> or <c>x++</c> volatile.</summary>
static class VolatileUpdates
{
    /// <summary>The assignment, increment or decrement whose target is the location.</summary>
    public static ExpressionSyntax? UpdateOf(ExpressionSyntax location)
    {
        var target = Locations.Outermost(location);
        return target.Parent switch
        {
            AssignmentExpressionSyntax { Right: not RefExpressionSyntax } assignment when assignment.Left == target =>
                assignment,
            ExpressionSyntax step
                when step.Kind()
                    is SyntaxKind.PreIncrementExpression
                        or SyntaxKind.PreDecrementExpression
                        or SyntaxKind.PostIncrementExpression
                        or SyntaxKind.PostDecrementExpression => step,
            _ => null,
        };
    }

    public static bool TryRewrite(
        FileContext file,
        ExpressionSyntax location,
        ExpressionSyntax update,
        bool read,
        bool write
    )
    {
        string? readCall = read ? file.OpenCall("Read", location) : "";
        string? writeCall = write ? file.OpenCall("Write", location) : "";
        bool discarded = IsDiscarded(file, update);
        if (readCall is null || writeCall is null || (!discarded && (write || update is PostfixUnaryExpressionSyntax)))
            return false;

        string current = read ? $"{readCall}{location})" : location.ToString();
        var target = Locations.Outermost(location);
        switch (file.Model.GetOperation(update, file.Cancellation), update)
        {
            case (ISimpleAssignmentOperation, AssignmentExpressionSyntax assignment) when !read:
                ReplaceOperator(file, assignment, write, "");
                break;
            case (ICoalesceAssignmentOperation, AssignmentExpressionSyntax assignment) when discarded:
                ReplaceOperator(file, assignment, write, "");
                file.Splices.Wrap(update.Span, $"if ({current} is null) {writeCall}", write ? ")" : "");
                return true;
            case (ICompoundAssignmentOperation compound, AssignmentExpressionSyntax assignment):
                string sign = assignment.OperatorToken.Text.TrimEnd('=');
                if (!BindsTighter(assignment.Right, sign))
                    file.Splices.Wrap(assignment.Right.Span, "(", ")");
                var (open, close) = Cast(file, location, needed: !compound.OutConversion.IsImplicit);
                ReplaceOperator(file, assignment, write, $" {open}{current} {sign}");
                file.Splices.Close(update.Span.End, close, update.Span);
                break;
            case (IIncrementOrDecrementOperation { OperatorMethod: null } step, _):
                var token = update.ChildTokens().Single();
                (open, close) = Cast(file, location, needed: IsNarrow(step.Type));
                file.Splices.Replace(token.Span, "");
                file.Splices.Close(
                    target.Span.End,
                    $"{(write ? "," : " =")} {open}{current} {token.Text[0]} 1{close}",
                    update.Span
                );
                if (!discarded)
                    file.Splices.Wrap(update.Span, "(", ")");
                break;
            default:
                return false;
        }
        if (write)
            file.Splices.Wrap(update.Span, writeCall, ")");
        return true;
    }

    static void ReplaceOperator(FileContext file, AssignmentExpressionSyntax assignment, bool write, string operand)
    {
        var token = assignment.OperatorToken;
        string text = (write ? "," : "=") + operand + (token.HasTrailingTrivia ? "" : " ");
        bool dropSpace =
            write && assignment.Left.GetTrailingTrivia() is [.., var last] && last.IsKind(SyntaxKind.WhitespaceTrivia);
        file.Splices.Replace(
            dropSpace ? assignment.Left.GetTrailingTrivia().Last().SpanStart : token.SpanStart,
            token.Span.End,
            text
        );
    }

    /// <summary><c>Volatile.Write</c> returns nothing, so it can only stand where the value is not used.</summary>
    static bool IsDiscarded(FileContext file, ExpressionSyntax update) =>
        update.Parent switch
        {
            ExpressionStatementSyntax => true,
            ForStatementSyntax loop => loop.Condition != update,
            ArrowExpressionClauseSyntax or LambdaExpressionSyntax => file.Model.GetOperation(
                update,
                file.Cancellation
            )?.Parent is IExpressionStatementOperation,
            _ => false,
        };

    static bool BindsTighter(ExpressionSyntax right, string sign) =>
        SyntaxFactory.ParseExpression($"x {sign} {right}")
            is BinaryExpressionSyntax { Left: IdentifierNameSyntax, ContainsDiagnostics: false };

    static bool IsNarrow(ITypeSymbol? type) =>
        type?.SpecialType
            is SpecialType.System_SByte
                or SpecialType.System_Byte
                or SpecialType.System_Int16
                or SpecialType.System_UInt16;

    static (string Open, string Close) Cast(FileContext file, ExpressionSyntax location, bool needed) =>
        needed
            ? (
                $"({file.Model.GetTypeInfo(location, file.Cancellation).Type!.ToMinimalDisplayString(file.Model, location.SpanStart)})(",
                ")"
            )
            : ("", "");
}
