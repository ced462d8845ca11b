using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// The control-flow graph captures operands that are evaluated before a branch, and does not say whether it captured
/// a value or a variable. That follows from how the capture is used.
/// </summary>
sealed class Captures
{
    readonly HashSet<CaptureId> variables = [];

    public Captures(ControlFlowGraph graph, bool returnsByRef)
    {
        IOperation[] all = [.. graph.Blocks.SelectMany(Regions.OperationsOf).SelectMany(root => root.DescendantsAndSelf())];
        Definitions = all.OfType<IFlowCaptureOperation>().ToLookup(capture => capture.Id);
        var returned = new HashSet<IOperation?>(graph.Blocks
            .Where(block => returnsByRef && block.FallThroughSuccessor?.Semantics == ControlFlowBranchSemantics.Return).Select(block => block.BranchValue));
        // A capture of a capture comes later in the graph, and decides for both.
        foreach (IFlowCaptureReferenceOperation use in all.OfType<IFlowCaptureReferenceOperation>().Reverse())
        {
            if (returned.Contains(use) || NeedsVariable(use, Definitions[use.Id]))
                variables.Add(use.Id);
        }
    }

    public ILookup<CaptureId, IFlowCaptureOperation> Definitions { get; }

    public Dictionary<CaptureId, Local> Values { get; } = [];

    public Dictionary<CaptureId, Target> Targets { get; } = [];

    /// <summary>The array and the position of each <c>foreach</c>.</summary>
    public Dictionary<CaptureId, (Operand Array, Local Index, ITypeSymbol Element)> Enumerators { get; } = [];

    public bool IsVariable(CaptureId id) => variables.Contains(id);

    bool NeedsVariable(IOperation use, IEnumerable<IFlowCaptureOperation> definitions) => use.Parent switch
    {
        ISimpleAssignmentOperation { IsRef: true } => true,
        IAssignmentOperation assignment => assignment.Target == use,
        IIncrementOrDecrementOperation => true,
        IArgumentOperation { Parameter.RefKind: not RefKind.None } => definitions.Count() == 1 || definitions.All(IsRefArm),
        IFlowCaptureOperation outer => variables.Contains(outer.Id),
        ITupleOperation or IDeclarationExpressionOperation => NeedsVariable(use.Parent, definitions),
        IMemberReferenceOperation or IInvocationOperation => use.Type is { IsReferenceType: false } && !Types.IsNullable(use.Type)
            && (definitions.All(IsRefArm) || (definitions.Count() == 1 && IsReceiver(definitions.First().Value))),
        _ => false,
    };

    static bool IsRefArm(IFlowCaptureOperation definition) => Outermost(definition.Value.Syntax).Parent is RefExpressionSyntax;

    static bool IsReceiver(IOperation value) =>
        value is IInstanceReferenceOperation { IsImplicit: true } || Outermost(value.Syntax).Parent is MemberAccessExpressionSyntax or ElementAccessExpressionSyntax;

    static SyntaxNode Outermost(SyntaxNode syntax) =>
        syntax.Parent is ParenthesizedExpressionSyntax or CheckedExpressionSyntax or PostfixUnaryExpressionSyntax { OperatorToken.Text: "!" } ? Outermost(syntax.Parent) : syntax;
}
