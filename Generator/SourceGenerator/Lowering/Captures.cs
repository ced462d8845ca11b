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
    readonly HashSet<CaptureId> copiedIfReadOnly = [];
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
            CaptureUse use = returned.Contains(reference) ? CaptureUse.Address : Classify(reference, reference);
            if (use > UseOf(reference.Id))
                uses[reference.Id] = use;
            if (use == CaptureUse.Address && Copies.IsMadeFor(reference))
                copiedIfReadOnly.Add(reference.Id);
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

    /// <summary>Whether it is the receiver of a member that gets a copy of a readonly struct.</summary>
    public bool IsCopiedIfReadOnly(CaptureId id) => copiedIfReadOnly.Contains(id);

    /// <summary>
    /// The operand that the capture only puts off; null if it holds a copy: the result of a branch, even if
    /// there is only one arm, or what a <c>with</c> changes.
    /// </summary>
    public IOperation? Postponed(IFlowCaptureReferenceOperation capture) =>
        Definitions[capture.Id].ToList() is [{ Value: var only }]
        && only.Syntax == capture.Syntax
        && Position.UserOf(only) is not WithExpressionSyntax
            ? only
            : null;

    /// <param name="use">The capture, or a tuple that it is an element of.</param>
    CaptureUse Classify(IFlowCaptureReferenceOperation capture, IOperation use)
    {
        switch (use.Parent)
        {
            case ISimpleAssignmentOperation { IsRef: true } or IAddressOfOperation:
                return CaptureUse.Address;
            case ICompoundAssignmentOperation compound when compound.Target == use:
                return OperatorCalls.TakesReference(compound.OperatorMethod, 0) && !IsProperty(Postponed(capture))
                    ? CaptureUse.Assigned
                    : CaptureUse.Compound;
            case IAssignmentOperation assignment when assignment.Target == use:
            case IIncrementOrDecrementOperation:
                return CaptureUse.Assigned;
            case IFlowCaptureOperation outer:
                return UseThrough(capture, outer);
            case ITupleOperation or IDeclarationExpressionOperation:
                return Classify(capture, use.Parent) == CaptureUse.Assigned ? CaptureUse.Assigned : CaptureUse.Value;
            default:
                return NeedsVariable(capture, use) ? CaptureUse.Address : CaptureUse.Value;
        }
    }

    CaptureUse UseThrough(IFlowCaptureReferenceOperation capture, IFlowCaptureOperation outer) =>
        UseOf(outer.Id) switch
        {
            CaptureUse.Compound => CaptureUse.Assigned,
            CaptureUse.Address when !IsOfRefArms(capture) && Postponed(capture) is null => CaptureUse.Value,
            var use => use,
        };

    bool NeedsVariable(IFlowCaptureReferenceOperation capture, IOperation use)
    {
        IOperation? postponed = Postponed(capture);
        bool isVariable = IsOfRefArms(capture) || postponed is not null;
        switch (use.Parent)
        {
            case IArgumentOperation { Parameter.RefKind: not RefKind.None }:
                return isVariable;
            case IMemberReferenceOperation or IInvocationOperation when IsWorkedOnInPlace(use):
                return IsOfRefArms(capture) ? IsReceiver(capture) : postponed is not null && IsReceiver(postponed);

            // The left operand of a user's && or || is copied, since two operators get it.
            case IBinaryOperation binary:
                bool isLeft = binary.LeftOperand == use;
                bool isCopied = isLeft && Position.IsShortCircuit(binary.Syntax);
                return isVariable && !isCopied && OperatorCalls.TakesReference(binary.OperatorMethod, isLeft ? 0 : 1);
            case ICompoundAssignmentOperation compound:
                return IsOfRefArms(capture) && OperatorCalls.TakesReference(compound.OperatorMethod, 1);
            case IUnaryOperation unary:
                bool isTested = Position.IsShortCircuit(Position.UserOf(use));
                return IsOfRefArms(capture) && !isTested && OperatorCalls.TakesReference(unary.OperatorMethod, 0);
            case IConversionOperation { OperatorMethod: null, Conversion.IsIdentity: true, IsImplicit: true } same:
                return NeedsVariable(capture, same);
            case IConversionOperation conversion:
                return IsOfRefArms(capture) && OperatorCalls.TakesReference(conversion.OperatorMethod, 0);
            default:
                return false;
        }
    }

    /// <summary>
    /// An inherited method, such as <c>HasFlag</c>, gets a box. Of a nullable's members, only <c>GetValueOrDefault(x)</c>
    /// lets other code run before it reads.
    /// </summary>
    bool IsWorkedOnInPlace(IOperation receiver) =>
        receiver.Type is { } type
        && scope.Substitution.Apply(type) is { IsValueType: true } actual
        && receiver.Parent is not IInvocationOperation { TargetMethod.ContainingType.TypeKind: TypeKind.Class }
        && (!Types.IsNullable(actual) || receiver.Parent is IInvocationOperation { Arguments.IsEmpty: false });

    /// <summary>A branch around a ref conditional gives a copy, though the graph has one capture for both.</summary>
    bool IsOfRefArms(IFlowCaptureReferenceOperation capture) =>
        capture.Syntax is ConditionalExpressionSyntax { WhenTrue: RefExpressionSyntax }
        && Postponed(capture) is null
        && !Position.IsInArm(capture);

    static bool IsProperty(IOperation? target) =>
        target is IPropertyReferenceOperation { Property.RefKind: RefKind.None };

    static bool IsReceiver(IOperation value) =>
        value is IInstanceReferenceOperation { IsImplicit: true }
        || Position.UserOf(value)
            is MemberAccessExpressionSyntax
                or ElementAccessExpressionSyntax
                or ConditionalAccessExpressionSyntax
                or CommonForEachStatementSyntax
                or AssignmentExpressionSyntax { Right: InitializerExpressionSyntax };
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
