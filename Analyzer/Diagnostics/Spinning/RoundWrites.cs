using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>What a round of a loop writes. Where two names could mean one location, they are taken to.</summary>
sealed class RoundWrites
{
    /// <param name="Variable">Null for an element, or a write through a reference.</param>
    /// <param name="Target">What is assigned; null for a declaration.</param>
    /// <param name="Value">The new value, if the write replaces the whole variable with it.</param>
    sealed record Write(ISymbol? Variable, IOperation? Target, IOperation? Value);

    readonly List<Write> writes = [];

    /// <summary>False if the operation writes something that cannot be named.</summary>
    public bool Record(IOperation operation) =>
        operation switch
        {
            ISimpleAssignmentOperation { IsRef: true } rebinding => Declare(VariableOf(rebinding.Target), null),
            ISimpleAssignmentOperation assignment => Assign(assignment.Target, assignment.Value),
            IAssignmentOperation compound => Assign(compound.Target, null),
            IIncrementOrDecrementOperation step => Assign(step.Target, null),
            IArgumentOperation
            {
                Parameter.RefKind: RefKind.Ref or RefKind.Out,
                Parent: not IInvocationOperation { TargetMethod.Name: "Read" }
            } argument => Assign(argument.Value, null),
            IVariableDeclaratorOperation { Initializer.Value: var value } declarator => Declare(
                declarator.Symbol,
                declarator.Symbol.IsRef ? null : value
            ),
            IDeclarationPatternOperation pattern => Declare(pattern.DeclaredSymbol, null),
            IRecursivePatternOperation pattern => Declare(pattern.DeclaredSymbol, null),
            _ => true,
        };

    public bool MayChange(IOperation read) => writes.Any(write => Names(write, read) || Aliases(write.Target, read));

    /// <summary>The value of a local that the round sets in exactly one place.</summary>
    public IOperation? OnlyValueOf(IOperation local) =>
        writes.Where(write => Names(write, local) || Aliases(write.Target, local)).ToList() is [var only]
        && Names(only, local)
            ? only.Value
            : null;

    public static bool IsIndirect(IOperation location) =>
        location switch
        {
            ILocalReferenceOperation local => local.Local.IsRef,
            IParameterReferenceOperation parameter => parameter.Parameter.RefKind != RefKind.None,
            IFieldReferenceOperation field => field.Field.RefKind != RefKind.None,
            IPropertyReferenceOperation property => property.Property.RefKind != RefKind.None,
            _ => false,
        };

    bool Declare(ISymbol? variable, IOperation? value)
    {
        writes.Add(new(variable, null, value));
        return true;
    }

    bool Assign(IOperation target, IOperation? value)
    {
        if (
            target is IPropertyReferenceOperation { Property: { RefKind: RefKind.None } property }
            && !TrivialProperty.HasAutomaticSetter(property)
        )
            return false;
        writes.Add(new(VariableOf(target), target, value));
        return true;
    }

    static ISymbol? VariableOf(IOperation location) =>
        location switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            _ => KnownMembers.FieldOf(location),
        };

    static bool Names(Write write, IOperation read) =>
        write.Variable is not null && SymbolEqualityComparer.Default.Equals(write.Variable, VariableOf(read));

    static bool Aliases(IOperation? target, IOperation read) =>
        target is not (null or IDiscardOperation)
        && MayOverlap(target.Type, read.Type)
        && (
            (IsIndirect(target) && CanBeReferredTo(read))
            || (IsIndirect(read) && CanBeReferredTo(target))
            || (target is IArrayElementReferenceOperation && read is IArrayElementReferenceOperation)
        );

    static bool MayOverlap(ITypeSymbol? left, ITypeSymbol? right) =>
        left is null
        || right is null
        || SymbolEqualityComparer.Default.Equals(left, right)
        || (left.IsReferenceType && right.IsReferenceType)
        || IsComposite(left)
        || IsComposite(right);

    static bool IsComposite(ITypeSymbol type) => type is { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None };

    /// <summary>No reference leads to a local, such as a count of spins, unless its method takes one.</summary>
    static bool CanBeReferredTo(IOperation location)
    {
        if (location is not (ILocalReferenceOperation or IParameterReferenceOperation) || IsIndirect(location))
            return true;
        string name = VariableOf(location)!.Name;
        var method = location
            .Syntax.Ancestors()
            .FirstOrDefault(node => node is MemberDeclarationSyntax and not GlobalStatementSyntax)
            ?? location.Syntax.SyntaxTree.GetRoot();
        return method
            .DescendantTokens()
            .Any(token =>
                token.ValueText == name
                && token.GetPreviousToken().Kind() is SyntaxKind.RefKeyword or SyntaxKind.InKeyword
            );
    }
}
