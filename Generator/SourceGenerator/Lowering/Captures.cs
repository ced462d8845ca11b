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
    readonly Dictionary<CaptureId, CaptureUse> uses = [];
    readonly Scope scope;

    public Captures(ControlFlowGraph graph, Scope scope)
    {
        this.scope = scope;
        IOperation[] all =
        [
            .. graph.Blocks.SelectMany(Regions.OperationsOf).SelectMany(root => root.DescendantsAndSelf()),
        ];
        Definitions = all.OfType<IFlowCaptureOperation>().ToLookup(capture => capture.Id);
        var returned = new HashSet<IOperation?>(
            graph
                .Blocks.Where(block =>
                    scope.ReturnsByRef && block.FallThroughSuccessor?.Semantics == ControlFlowBranchSemantics.Return
                )
                .Select(block => block.BranchValue)
        );
        // A capture of a capture comes later in the graph, and decides for both.
        foreach (IFlowCaptureReferenceOperation reference in all.OfType<IFlowCaptureReferenceOperation>().Reverse())
        {
            CaptureUse use = returned.Contains(reference)
                ? CaptureUse.Address
                : Classify(reference, Definitions[reference.Id]);
            if (use > UseOf(reference.Id))
                uses[reference.Id] = use;
        }
    }

    public ILookup<CaptureId, IFlowCaptureOperation> Definitions { get; }

    public Dictionary<CaptureId, Local> Values { get; } = [];

    public Dictionary<CaptureId, Target> Targets { get; } = [];

    /// <summary>What the target of a compound assignment held before its right side ran.</summary>
    public Dictionary<CaptureId, Local> Before { get; } = [];

    /// <summary>The array and the position of each <c>foreach</c>.</summary>
    public Dictionary<CaptureId, (Operand Array, Local Index, ITypeSymbol Element)> Enumerators { get; } = [];

    public CaptureUse UseOf(CaptureId id) => uses.TryGetValue(id, out CaptureUse use) ? use : CaptureUse.Value;

    CaptureUse Classify(IOperation use, IEnumerable<IFlowCaptureOperation> definitions) =>
        use.Parent switch
        {
            ISimpleAssignmentOperation { IsRef: true } => CaptureUse.Address,
            ICompoundAssignmentOperation compound when compound.Target == use => CaptureUse.Compound,
            IAssignmentOperation assignment when assignment.Target == use => CaptureUse.Assigned,
            IIncrementOrDecrementOperation => CaptureUse.Assigned,
            IAddressOfOperation => CaptureUse.Address,
            IArgumentOperation { Parameter.RefKind: not RefKind.None }
                when definitions.Count() == 1 || definitions.All(IsRefArm) => CaptureUse.Address,
            IFlowCaptureOperation outer => UseOf(outer.Id) == CaptureUse.Compound
                ? CaptureUse.Assigned
                : UseOf(outer.Id),
            ITupleOperation
            or IDeclarationExpressionOperation when Classify(use.Parent, definitions) == CaptureUse.Assigned =>
                CaptureUse.Assigned,
            IMemberReferenceOperation
            or IInvocationOperation
                when use.Type is { } type
                    && scope.Substitution.Apply(type) is { IsValueType: true } actual
                    && !Types.IsNullable(actual)
                    && (
                        definitions.All(IsRefArm) || (definitions.Count() == 1 && IsReceiver(definitions.First().Value))
                    ) => CaptureUse.Address,
            _ => CaptureUse.Value,
        };

    static bool IsRefArm(IFlowCaptureOperation definition) =>
        Outermost(definition.Value.Syntax).Parent is RefExpressionSyntax;

    static bool IsReceiver(IOperation value) =>
        value is IInstanceReferenceOperation { IsImplicit: true }
        || Outermost(value.Syntax).Parent
            is MemberAccessExpressionSyntax
                or ElementAccessExpressionSyntax
                or ConditionalAccessExpressionSyntax
                or AssignmentExpressionSyntax { Right: InitializerExpressionSyntax };

    static SyntaxNode Outermost(SyntaxNode syntax) =>
        syntax.Parent
            is ParenthesizedExpressionSyntax
                or CheckedExpressionSyntax
                or PostfixUnaryExpressionSyntax { OperatorToken.Text: "!" }
            ? Outermost(syntax.Parent)
            : syntax;
}

enum CaptureUse
{
    Value,

    /// <summary>It is passed by reference, or is the struct that a member works on.</summary>
    Address,
    Assigned,

    /// <summary>It is read at once, and assigned later.</summary>
    Compound,
}
