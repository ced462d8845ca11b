using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.OperationKind;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// The control-flow graph rewrites many constructs into simpler ones, and not always as the compiler does. So a construct is
/// refused, whatever the graph makes of it, unless the tests in <c>Tests/Lowering</c> compare its kind with compiled code.
/// </summary>
sealed class CoveredSyntax(ControlFlowGraph graph)
{
    static readonly HashSet<OperationKind> Covered =
    [
        // Bodies and declarations.
        MethodBody,
        ConstructorBody,
        FieldInitializer,
        PropertyInitializer,
        LocalFunction,
        VariableDeclarationGroup,
        VariableDeclaration,
        VariableDeclarator,
        VariableInitializer,
        DeclarationExpression,
        // Statements.
        OperationKind.Block,
        ExpressionStatement,
        Empty,
        Labeled,
        Branch,
        Return,
        Throw,
        Try,
        Loop,
        Switch,
        SwitchCase,
        CaseClause,
        Lock,
        Using,
        UsingDeclaration,
        // Variables and calls. None is for pointers; see Unsafe.
        LocalReference,
        ParameterReference,
        FieldReference,
        PropertyReference,
        ArrayElementReference,
        InstanceReference,
        Discard,
        Invocation,
        Argument,
        AddressOf,
        None,
        // Operators.
        Literal,
        DefaultValue,
        NameOf,
        SizeOf,
        TypeOf,
        Conversion,
        Unary,
        Binary,
        TupleBinary,
        Conditional,
        Coalesce,
        ConditionalAccess,
        ConditionalAccessInstance,
        SimpleAssignment,
        CompoundAssignment,
        CoalesceAssignment,
        DeconstructionAssignment,
        Increment,
        Decrement,
        // New values.
        ObjectCreation,
        ObjectOrCollectionInitializer,
        MemberInitializer,
        With,
        ArrayCreation,
        ArrayInitializer,
        CollectionExpression,
        OperationKind.Tuple,
        InterpolatedString,
        InterpolatedStringText,
        Interpolation,
        // Patterns.
        IsPattern,
        SwitchExpression,
        SwitchExpressionArm,
        ConstantPattern,
        RelationalPattern,
        TypePattern,
        DeclarationPattern,
        DiscardPattern,
        NegatedPattern,
        BinaryPattern,
        RecursivePattern,
        PropertySubpattern,
    ];

    readonly IOperation[] uncovered = [.. graph.OriginalOperation.Descendants().Where(IsUncovered)];

    public static bool Covers(OperationKind kind) => Covered.Contains(kind);

    /// <summary>Refuses an operation of the graph that comes from such a construct.</summary>
    public void Check(IOperation operation)
    {
        foreach (IOperation construct in uncovered)
        {
            if (operation.DescendantsAndSelf().Any(part => construct.Syntax.Span.Contains(part.Syntax.Span)))
                throw NotModelledException.For(construct, "this construct");
        }
    }

    static bool IsUncovered(IOperation operation) => !Covers(operation.Kind) && !IsNeverRun(operation);

    /// <summary>The lambda of a quantifier, and the message of a <c>Debug.Assert</c> that is proved.</summary>
    static bool IsNeverRun(IOperation operation) =>
        operation switch
        {
            IDelegateCreationOperation { Parent: IArgumentOperation argument } => Annotations.IsOurs(
                argument.Parameter?.ContainingType
            ),
            IAnonymousFunctionOperation => IsNeverRun(operation.Parent!),
            _ => IsInAssertMessage(operation),
        };

    static bool IsInAssertMessage(IOperation? operation) =>
        operation is not null
        && (
            operation is IInterpolatedStringHandlerCreationOperation
                ? Formatting.IsAssertHandler(operation.Type)
                : IsInAssertMessage(operation.Parent)
        );
}
