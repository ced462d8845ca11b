using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Logic.Exploration;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>Lists the accesses and calls of one sequence point, in the order in which the compiler writes their IL.</summary>
sealed class StatementParts(TextSpan span, bool isOptimized)
{
    readonly List<StatementPart> parts = [];

    public static List<StatementPart> Of(SemanticModel model, SyntaxNode node, TextSpan span)
    {
        var walk = new StatementParts(span, model.Compilation.Options.OptimizationLevel == OptimizationLevel.Release);
        walk.Enter(model, node);
        return walk.parts;
    }

    /// <summary>Some nodes, such as the declaration of a field, have no operation of their own.</summary>
    void Enter(SemanticModel model, SyntaxNode node)
    {
        if (model.GetOperation(node) is { } operation)
        {
            Evaluate(operation);
            return;
        }
        foreach (SyntaxNode child in node.ChildNodes().Where(child => child.Span.OverlapsWith(span)))
            Enter(model, child);
    }

    void Evaluate(IOperation? operation)
    {
        if (operation is null || operation.ConstantValue.HasValue || !operation.Syntax.Span.OverlapsWith(span))
            return;

        switch (operation)
        {
            case IAnonymousFunctionOperation or ILocalFunctionOperation:
                break;
            case IConditionalOperation { Syntax: ConditionalExpressionSyntax } choice:
                // The compiler branches over the second alternative to the first.
                Evaluate(choice.Condition);
                Evaluate(choice.WhenFalse);
                Evaluate(choice.WhenTrue);
                break;
            case ISwitchExpressionArmOperation arm:
                // A guard has a sequence point of its own, and so has the value unless the code is optimized.
                Evaluate(arm.Pattern);
                if (isOptimized)
                    Evaluate(arm.Value);
                break;
            case ISimpleAssignmentOperation { IsRef: true } rebinding:
                TakeAddress(rebinding.Value);
                break;
            case ISimpleAssignmentOperation or IDeconstructionAssignmentOperation:
                var assignment = (IAssignmentOperation)operation;
                TakeAddress(assignment.Target);
                Evaluate(assignment.Value);
                Store(assignment.Target);
                break;
            case IAssignmentOperation compound:
                Evaluate(compound.Target);
                Evaluate(compound.Value);
                Store(compound.Target);
                break;
            case IIncrementOrDecrementOperation step:
                Evaluate(step.Target);
                Store(step.Target);
                break;
            case IArgumentOperation { Parameter.RefKind: not RefKind.None } byReference:
                TakeAddress(byReference.Value);
                break;
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol.IsRef: true } } binding:
                TakeAddress(binding.Value);
                break;
            case IAddressOfOperation address:
                TakeAddress(address.Reference);
                break;
            case IObjectCreationOperation creation:
                EvaluateAll(creation.Arguments);
                Add(SiteKind.Call, ".ctor", creation);
                Evaluate(creation.Initializer);
                break;
            case IThrowOperation throwing:
                Evaluate(throwing.Exception);
                Add(SiteKind.Throw, "", throwing);
                break;
            default:
                TakeAddress(operation);
                Load(operation);
                break;
        }
    }

    void EvaluateAll(IEnumerable<IOperation> operations)
    {
        foreach (IOperation operation in operations)
            Evaluate(operation);
    }

    /// <summary>All that an operation does short of reading or writing the variable or the property that it names.</summary>
    void TakeAddress(IOperation operation)
    {
        switch (operation)
        {
            case IPropertyReferenceOperation property:
                EvaluateReceiver(property.Instance);
                EvaluateAll(property.Arguments);
                if (property.Property.RefKind != RefKind.None)
                    Add(SiteKind.Call, property.Property.GetMethod?.MetadataName, property);
                break;
            case IMemberReferenceOperation member:
                EvaluateReceiver(member.Instance);
                break;
            case IInvocationOperation call:
                Call(call);
                break;
            case ITupleOperation { Parent: IDeconstructionAssignmentOperation deconstruction } tuple
                when deconstruction.Target == tuple:
                foreach (IOperation element in tuple.Elements)
                    TakeAddress(element);
                break;
            default:
                EvaluateAll(operation.ChildOperations);
                break;
        }
    }

    /// <summary>A member of a struct is reached through the address of the struct, which is not read.</summary>
    void EvaluateReceiver(IOperation? receiver)
    {
        if (receiver is { Type.IsValueType: true } && VariableName(receiver) is not null)
            TakeAddress(receiver);
        else
            Evaluate(receiver);
    }

    void Call(IInvocationOperation call)
    {
        if (KeptAssertions.ConditionOf(call) is not null)
        {
            // The copy that is explored keeps only the condition.
            Evaluate(call.Arguments.First(argument => argument.Parameter?.Ordinal == 0));
            Add(SiteKind.Call, KeptAssertions.Method, call);
            return;
        }

        EvaluateReceiver(call.Instance);
        EvaluateAll(call.Arguments);
        IArgumentOperation? first = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 0);
        if (first is { Parameter.RefKind: not RefKind.None } && AccessMadeBy(call.TargetMethod) is { } kind)
            Add(kind, VariableName(first.Value) ?? CodeSite.Indirect, call, first.Value);
        else
            Add(SiteKind.Call, call.TargetMethod.MetadataName, call);
    }

    void Load(IOperation source)
    {
        if (source is IPropertyReferenceOperation { Property.RefKind: RefKind.None } property)
            UseAccessor(SiteKind.Read, property.Property.GetMethod, property);
        else
            Add(SiteKind.Read, VariableName(source), source);
    }

    void Store(IOperation target)
    {
        if (target is ITupleOperation tuple)
        {
            foreach (IOperation element in tuple.Elements)
                Store(element);
        }
        else if (target is IPropertyReferenceOperation { Property.RefKind: RefKind.None } property)
            UseAccessor(SiteKind.Write, property.Property.SetMethod, property);
        else
            Add(SiteKind.Write, VariableName(target), target);
    }

    /// <summary>The use of an auto-property may count as the access that its accessor makes.</summary>
    void UseAccessor(SiteKind access, IMethodSymbol? accessor, IPropertyReferenceOperation use)
    {
        Add(SiteKind.Call, accessor?.MetadataName, use);
        Add(access, use.Property.Name, use);
    }

    void Add(SiteKind kind, string? member, IOperation whole, IOperation? named = null)
    {
        if (member is not null && span.Contains(whole.Syntax.Span))
            parts.Add(new(kind, StatementPart.NameInSource(member), whole, named ?? whole));
    }

    static SiteKind? AccessMadeBy(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        bool accesses =
            type.IsNamed("System.Threading", "Volatile")
            || type.IsNamed("System.Threading", "Interlocked")
            || type.IsNamed("RgCheck", "Atomic");
        if (!accesses)
            return null;
        return method.Name switch
        {
            "Read" => SiteKind.Read,
            "Write" => SiteKind.Write,
            _ => SiteKind.Update,
        };
    }

    /// <summary>Null if the operation is no variable.</summary>
    static string? VariableName(IOperation operation) =>
        operation switch
        {
            IFieldReferenceOperation { Field: var field } => (field.CorrespondingTupleField ?? field).MetadataName,
            IEventReferenceOperation { Parent: not IEventAssignmentOperation } raised => raised.Event.MetadataName,
            IArrayElementReferenceOperation => CodeSite.Element,
            ILocalReferenceOperation { Local: { IsRef: false } local } => local.Name,
            IParameterReferenceOperation { Parameter: { RefKind: RefKind.None } parameter } => parameter.Name,
            ILocalReferenceOperation
            or IParameterReferenceOperation
            or IInlineArrayAccessOperation
            or IPropertyReferenceOperation { Property.RefKind: not RefKind.None }
            or IInvocationOperation { TargetMethod.RefKind: not RefKind.None } => CodeSite.Indirect,
            _ => VolatileCandidates.IsDereference(operation) ? CodeSite.Indirect : null,
        };
}
