using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>What the code around an expression does with it. The control-flow graph loses this where it captures an operand.</summary>
static class Position
{
    /// <summary>The expression with the parentheses, and the like, that leave it a variable.</summary>
    public static SyntaxNode Outermost(SyntaxNode syntax) =>
        syntax.Parent
            is ParenthesizedExpressionSyntax
                or CheckedExpressionSyntax
                or PostfixUnaryExpressionSyntax { OperatorToken.Text: "!" }
            ? Outermost(syntax.Parent)
            : syntax;

    /// <summary>The code that uses the expression.</summary>
    public static SyntaxNode? UserOf(IOperation operation) => Outermost(operation.Syntax).Parent;

    public static Writing HowWritten(IOperation operation)
    {
        SyntaxNode variable = Outermost(operation.Syntax);
        bool isInTuple = false;
        while (variable.Parent is ArgumentSyntax { Parent: TupleExpressionSyntax tuple })
        {
            variable = Outermost(tuple);
            isInTuple = true;
        }

        return variable.Parent switch
        {
            AssignmentExpressionSyntax { Right: InitializerExpressionSyntax } => Writing.None,
            AssignmentExpressionSyntax assignment when assignment.Left != variable => Writing.None,
            AssignmentExpressionSyntax { OperatorToken.Text: "=" } => isInTuple ? Writing.InTuple : Writing.Simple,
            AssignmentExpressionSyntax or PostfixUnaryExpressionSyntax => Writing.Compound,
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } => Writing.Compound,
            _ => Writing.None,
        };
    }

    /// <summary>
    /// Whether it is the arm of <c>c ? field : throw e</c>. The graph puts that arm in the place of the whole, but the
    /// whole is a copy.
    /// </summary>
    public static bool IsOnlyArm(IOperation operation) => !operation.IsImplicit && IsInArm(operation);

    /// <summary>Whether it is an arm of a conditional that gives a value, and not a ref.</summary>
    public static bool IsInArm(IOperation operation) =>
        UserOf(operation) is ConditionalExpressionSyntax choice && choice.Condition != Outermost(operation.Syntax);

    public static bool IsShortCircuit(SyntaxNode? syntax) =>
        syntax?.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression;
}

enum Writing
{
    None,
    Simple,

    /// <summary>By a deconstruction.</summary>
    InTuple,

    /// <summary>It is read first, as by <c>+=</c>, <c>++</c> or <c>??=</c>.</summary>
    Compound,
}
