using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>
/// A verified struct may only be used in place. A copy is taken in the middle of other threads' steps, so its invariants
/// need not hold, and overwriting is a step that no guarantee covers. This lists the uses that are in place, so that a
/// construct it does not know counts as a copy.
/// </summary>
sealed class VariableUses(VerifiedStructs structs)
{
    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationAction(
            Analyze,
            OperationKind.FieldReference,
            OperationKind.LocalReference,
            OperationKind.ParameterReference,
            OperationKind.InstanceReference,
            OperationKind.ArrayElementReference,
            OperationKind.InlineArrayAccess,
            OperationKind.PropertyReference,
            OperationKind.ImplicitIndexerReference,
            OperationKind.Invocation,
            OperationKind.Conditional,
            OperationKind.SimpleAssignment
        );
    }

    void Analyze(OperationAnalysisContext context)
    {
        var operation = context.Operation;
        if (
            structs.Describe(operation.Type) is { } what
            && NamesExistingValue(operation)
            && Fault(operation, what, context.ContainingSymbol) is { } message
        )
            context.ReportEscape(what.Verified, message);
    }

    // A method that returns by value is checked at its return statements, so its result is new.
    static bool NamesExistingValue(IOperation operation) =>
        operation switch
        {
            IInvocationOperation call => call.TargetMethod.RefKind != RefKind.None,
            IConditionalOperation choice => choice.IsRef,
            ISimpleAssignmentOperation => operation.Parent
                is not (
                    IExpressionStatementOperation
                    or IObjectOrCollectionInitializerOperation
                    or IAnonymousObjectCreationOperation
                ),
            IInstanceReferenceOperation self => self.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance,
            _ => true,
        };

    static string? Fault(IOperation value, Immovable what, ISymbol member)
    {
        string name = value is IInstanceReferenceOperation ? "'this'" : Escape.Quote(value.Syntax);
        if (IsPartOfThis(value) && RunsOnACopy(member))
            return $"'{member.Name}' is async or an iterator, so it runs on a copy of {what}";
        if (IsAssigned(value))
            return Variables.IsBeingInitialised(value, member)
                ? null
                : $"assigning to {name} overwrites {what}, which other threads may be using";
        if (value is IPropertyReferenceOperation { Property.RefKind: RefKind.None })
            return $"{name} returns a copy of {what}; use a field, or return it by ref";

        if (CalledMember(value) is { } called)
        {
            if (called.ContainingType.IsReferenceType)
                return $"calling '{called.Name}' on {name} boxes a copy of {what}";
            return
                called.IsReadOnly
                || (
                    called.AssociatedSymbol is { } property
                    && SourceGenerator.Annotations.Has(property, SourceGenerator.Annotations.Ghost)
                )
                || !Variables.IsReadOnly(value, member)
                ? null
                : $"{name} is read-only here, so '{(called.AssociatedSymbol ?? called).Name}' runs on a copy of {what}";
        }
        return IsInPlace(value)
            ? null
            : $"this use of {name} copies {what}, and the proof does not cover the copy; use it in place or by ref";
    }

    // A struct also holds the parameters of its primary constructor.
    static bool IsPartOfThis(IOperation value) =>
        value
            is IInstanceReferenceOperation
                or IParameterReferenceOperation
                {
                    Parameter.ContainingSymbol: IMethodSymbol
                    {
                        MethodKind: MethodKind.Constructor,
                        ContainingType.IsValueType: true
                    }
                };

    static bool RunsOnACopy(ISymbol member) => member is IMethodSymbol { IsAsync: true } || IsIterator(member);

    static bool IsIterator(ISymbol member) =>
        member
            .DeclaringSyntaxReferences.SelectMany(reference =>
                reference.GetSyntax().DescendantNodes(node => node is not LocalFunctionStatementSyntax)
            )
            .Any(node => node is YieldStatementSyntax);

    static bool IsAssigned(IOperation value) =>
        value.Parent switch
        {
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation => (
                (IAssignmentOperation)value.Parent
            ).Target == value,
            IArgumentOperation argument => argument.Parameter?.RefKind == RefKind.Out,
            IDeclarationExpressionOperation => true,
            ITupleOperation tuple => IsAssigned(tuple),
            _ => false,
        };

    static IMethodSymbol? CalledMember(IOperation receiver) =>
        receiver.Parent switch
        {
            IInvocationOperation call when call.Instance == receiver => call.TargetMethod,
            IPropertyReferenceOperation { Property: var property } use when use.Instance == receiver => IsAssigned(use)
                ? property.SetMethod ?? property.GetMethod
                : property.GetMethod,
            IImplicitIndexerReferenceOperation use when use.Instance == receiver => (
                use.IndexerSymbol as IPropertySymbol
            )?.GetMethod
                ?? use.IndexerSymbol as IMethodSymbol,
            _ => null,
        };

    static bool IsInPlace(IOperation value) =>
        value.Parent switch
        {
            IFieldReferenceOperation
            or IEventReferenceOperation
            or IPropertyReferenceOperation
            or IInlineArrayAccessOperation
            or IMemberInitializerOperation => true,
            IArgumentOperation argument => argument.Parameter?.RefKind != RefKind.None,
            ISimpleAssignmentOperation { IsRef: true } or IConditionalOperation { IsRef: true } => true,
            // These have messages of their own.
            IAddressOfOperation => true,
            IConversionOperation conversion when conversion.GetConversion().IsBoxing => true,
            _ => value.Syntax.Ancestors().FirstOrDefault(node => node is not ParenthesizedExpressionSyntax)
                is RefExpressionSyntax,
        };
}
