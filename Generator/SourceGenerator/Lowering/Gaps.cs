using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The operations just before and after which a fix can write a fence, with the statement to write it at.</summary>
sealed class Gaps
{
    public Gaps(ControlFlowGraph graph)
    {
        foreach (
            IGrouping<SyntaxNode?, IOperation> statement in graph
                .Blocks.SelectMany(Regions.OperationsOf)
                .GroupBy(operation => StatementOf(operation.Syntax))
        )
        {
            IOperation last = statement.Last();
            if (
                statement.Key is not { } syntax
                || syntax.Parent
                    is GlobalStatementSyntax
                        or ArrowExpressionClauseSyntax
                        {
                            Parent: ConstructorDeclarationSyntax
                                or DestructorDeclarationSyntax
                                or BaseMethodDeclarationSyntax
                                and not MethodDeclarationSyntax
                        }
                || (
                    last is IExpressionStatementOperation { Operation: IInvocationOperation call }
                    && Annotations.SpecMember(call.TargetMethod) is not null
                )
            )
            {
                continue;
            }
            bool declares = syntax is LocalDeclarationStatementSyntax { UsingKeyword.RawKind: 0, IsConst: false };
            if (
                declares
                || syntax
                    is ExpressionStatementSyntax
                        or IfStatementSyntax
                        or ReturnStatementSyntax
                        or SwitchStatementSyntax
                        or ExpressionSyntax
            )
                Before[statement.First()] = syntax;
            // These two end in a branch, so their last operation does not always run.
            SyntaxNode expression = (syntax as ExpressionStatementSyntax)?.Expression ?? syntax;
            if (
                declares
                    ? last is ISimpleAssignmentOperation
                    : last is IExpressionStatementOperation
                        && syntax is ExpressionStatementSyntax or ExpressionSyntax
                        && expression.Kind()
                            is not (SyntaxKind.ConditionalAccessExpression or SyntaxKind.CoalesceAssignmentExpression)
            )
            {
                After[last] = syntax;
            }
        }
    }

    public Dictionary<IOperation, SyntaxNode> Before { get; } = [];

    public Dictionary<IOperation, SyntaxNode> After { get; } = [];

    /// <summary>The innermost statement, or the expression that is a member's whole body.</summary>
    public static SyntaxNode? StatementOf(SyntaxNode syntax) =>
        syntax is ArrowExpressionClauseSyntax arrow
            ? arrow.Expression
            : syntax
                .AncestorsAndSelf()
                .FirstOrDefault(node => node is StatementSyntax || node.Parent is ArrowExpressionClauseSyntax);
}
