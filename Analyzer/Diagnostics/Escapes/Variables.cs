using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>The language's rules for when a variable is read-only, and when it is still being initialised.</summary>
static class Variables
{
    public static bool IsReadOnly(IOperation variable, ISymbol member) =>
        variable switch
        {
            IFieldReferenceOperation { Field.RefKind: not RefKind.None } field => field.Field.RefKind
                == RefKind.RefReadOnly,
            IFieldReferenceOperation field => (field.Field.IsReadOnly && !IsOwnDuringConstruction(field, member))
                || (field.Instance is { Type.IsValueType: true } owner && IsReadOnly(owner, member)),
            IInlineArrayAccessOperation element => IsReadOnly(element.Instance, member),
            IParameterReferenceOperation { Parameter: var parameter } => parameter.RefKind
                is RefKind.In
                    or RefKind.RefReadOnlyParameter
                || (IsCaptured(parameter) && member is IMethodSymbol { IsReadOnly: true }),
            ILocalReferenceOperation local => local.Local.RefKind == RefKind.RefReadOnly,
            IPropertyReferenceOperation property => property.Property.ReturnsByRefReadonly,
            IInvocationOperation call => call.TargetMethod.ReturnsByRefReadonly,
            IConditionalOperation { IsRef: true, WhenFalse: { } other } choice => IsReadOnly(choice.WhenTrue, member)
                || IsReadOnly(other, member),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => member
                is IMethodSymbol { IsReadOnly: true, IsInitOnly: false },
            _ => false,
        };

    /// <summary>Whether the variable belongs to an object that is still being made, by its constructor or its object initializer.</summary>
    public static bool IsBeingInitialised(IOperation variable, ISymbol member) =>
        variable switch
        {
            IDeclarationExpressionOperation or ILocalReferenceOperation { IsDeclaration: true } => true,
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Constructs(
                variable,
                member,
                isStatic: false
            ),
            IMemberReferenceOperation
            {
                Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }
            } => variable.Parent?.Parent?.Parent is IObjectCreationOperation,
            IMemberReferenceOperation own when IsOwnDuringConstruction(own, member) => true,
            IFieldReferenceOperation { Instance: { Type.IsValueType: true } owner } => IsBeingInitialised(
                owner,
                member
            ),
            IArrayElementReferenceOperation { ArrayReference: IMemberReferenceOperation array } =>
                IsOwnDuringConstruction(array, member),
            IInlineArrayAccessOperation element => IsBeingInitialised(element.Instance, member),
            _ => false,
        };

    static bool IsOwnDuringConstruction(IMemberReferenceOperation reference, ISymbol member) =>
        reference
            is {
                Instance: null or IInstanceReferenceOperation,
                Member: IFieldSymbol { RefKind: RefKind.None } or IPropertySymbol { RefKind: RefKind.None }
            }
        && SymbolEqualityComparer.Default.Equals(reference.Member.ContainingType, member.ContainingType)
        && Constructs(reference, member, reference.Member.IsStatic);

    static bool Constructs(IOperation operation, ISymbol member, bool isStatic)
    {
        // A lambda or local function may run long after the constructor.
        for (var outer = operation.Parent; outer is not null; outer = outer.Parent)
        {
            if (outer is IAnonymousFunctionOperation or ILocalFunctionOperation)
                return false;
        }
        return member.IsStatic == isStatic
            && member
                is IFieldSymbol
                    or IPropertySymbol
                    or IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor }
                    or IMethodSymbol { IsInitOnly: true };
    }

    static bool IsCaptured(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor };
}
