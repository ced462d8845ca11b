using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>The code of a loop that can run before its next round. What runs only on the way out is no part of it.</summary>
sealed class Round
{
    Round(ILoopOperation loop, IOperation? condition, ImmutableArray<IOperation> bottom)
    {
        Loop = loop;
        Condition = condition;
        Bottom = bottom;
    }

    public ILoopOperation Loop { get; }

    public IOperation? Condition { get; }

    /// <summary>The incrementors of a <c>for</c> loop.</summary>
    public ImmutableArray<IOperation> Bottom { get; }

    public RoundWrites Writes { get; } = new();

    /// <summary>Null if a round may do anything unknown, since that could end the wait or keep the read in the loop.</summary>
    public static Round? Of(ILoopOperation loop)
    {
        var round = loop switch
        {
            IWhileLoopOperation plain => new Round(loop, plain.Condition, []),
            IForLoopOperation counted => new Round(loop, counted.Condition, counted.AtLoopBottom),
            _ => null,
        };
        return
            round is not null
            && round.Scan(round.Condition, 0)
            && round.Scan(loop.Body, 0)
            && round.Bottom.All(step => round.Scan(step, 0))
            ? round
            : null;
    }

    public bool IsExit(IOperation operation) =>
        operation switch
        {
            IReturnOperation => operation.Kind != OperationKind.YieldReturn,
            IThrowOperation => true,
            IBranchOperation { BranchKind: BranchKind.GoTo } jump => jump.Target.Locations is [var label]
                && !Loop.Syntax.Span.Contains(label.SourceSpan),
            IBranchOperation jump => SymbolEqualityComparer.Default.Equals(jump.Target, Loop.ExitLabel),
            _ => false,
        };

    public bool IsContinue(IOperation operation) =>
        operation is IBranchOperation jump && SymbolEqualityComparer.Default.Equals(jump.Target, Loop.ContinueLabel);

    /// <summary>Whether the loop always ends once the statement starts.</summary>
    public bool Leaves(IOperation? statement) =>
        statement switch
        {
            null => false,
            IBlockOperation block => Leaves(block.Operations),
            ISwitchCaseOperation section => Leaves(section.Body),
            IConditionalOperation choice => Leaves(choice.WhenTrue) && Leaves(choice.WhenFalse),
            _ => IsExit(statement),
        };

    bool Leaves(ImmutableArray<IOperation> statements) =>
        !statements.IsEmpty && WayOut(statements) == statements.Length;

    /// <summary>How many statements at the end of the list run only on the way out.</summary>
    int WayOut(ImmutableArray<IOperation> statements) =>
        statements is [.., var last] && Leaves(last)
            ? statements
                .Reverse()
                .TakeWhile(statement =>
                    !statement.DescendantsAndSelf().Any(inner => inner is IBranchOperation && !IsExit(inner))
                )
                .Count()
            : 0;

    bool Scan(IOperation? operation, int depth)
    {
        // Spin loops are small, and every later pass recurses as deep as this one.
        const int MaxDepth = 40;
        if (operation is null || operation.IsSpecCall() || IsExit(operation))
            return true;
        if (depth > MaxDepth || !IsUnderstood(operation) || !Writes.Record(operation))
            return false;
        int wayOut = operation switch
        {
            IBlockOperation block => WayOut(block.Operations),
            ISwitchCaseOperation section => WayOut(section.Body),
            _ => 0,
        };
        return operation
            .ChildOperations.Take(operation.ChildOperations.Count - wayOut)
            .All(child => Scan(child, depth + 1));
    }

    static bool IsUnderstood(IOperation operation) =>
        operation.Type?.TypeKind is not (TypeKind.Error or TypeKind.Dynamic)
        && operation switch
        {
            IInvocationOperation call => KnownMembers.IsIdle(call.TargetMethod)
                || KnownMembers.IsAtomic(call.TargetMethod)
                || new UnusedValues().MayBeDeleted(call),
            IObjectCreationOperation { Constructor: { } constructor } => KnownMembers.IsIdle(constructor),
            IPropertyReferenceOperation { Property: var property } reference => KnownMembers.IsIdle(property)
                || KnownMembers.IsPure(property)
                || KnownMembers.IsSpanElement(property)
                || TrivialProperty.Of(reference) is not null
                || new UnusedValues().MayBeDeleted(reference),
            IBinaryOperation binary => binary.OperatorMethod is null && binary.Type?.IsReferenceType != true,
            ICompoundAssignmentOperation compound => compound.OperatorMethod is null
                && compound.Type?.IsReferenceType != true,
            IUnaryOperation unary => unary.OperatorMethod is null,
            IIncrementOrDecrementOperation step => step.OperatorMethod is null,
            IConversionOperation conversion => conversion.OperatorMethod is null,
            IBranchOperation jump => jump.BranchKind != BranchKind.GoTo,
            IRecursivePatternOperation pattern => pattern.ChildOperations.Count == 0,
            IBlockOperation
            or IEmptyOperation
            or IExpressionStatementOperation
            or IConditionalOperation
            or IWhileLoopOperation
            or IForLoopOperation
            or ISwitchOperation
            or ISwitchCaseOperation
            or ICaseClauseOperation
            or IVariableDeclarationGroupOperation
            or IVariableDeclarationOperation
            or IVariableDeclaratorOperation
            or IVariableInitializerOperation
            or ISimpleAssignmentOperation
            or IArgumentOperation
            or ILiteralOperation
            or IDefaultValueOperation
            or IDiscardOperation
            or ILocalReferenceOperation
            or IParameterReferenceOperation
            or IInstanceReferenceOperation
            or IFieldReferenceOperation
            or IArrayElementReferenceOperation
            or IIsTypeOperation
            or IIsPatternOperation
            or IConstantPatternOperation
            or IRelationalPatternOperation
            or INegatedPatternOperation
            or IBinaryPatternOperation
            or ITypePatternOperation
            or IDeclarationPatternOperation
            or IDiscardPatternOperation => true,
            _ => false,
        };
}
