using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;
using Reads = System.Collections.Immutable.ImmutableHashSet<Microsoft.CodeAnalysis.IOperation>;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>A value is steady if only another thread could make it differ from one round to the next.</summary>
sealed class SteadyValues(Round round)
{
    readonly Dictionary<ISymbol, Reads?> locals = new(SymbolEqualityComparer.Default);

    /// <summary>The plain reads that a steady value comes from; null if it is not steady.</summary>
    public Reads? ReadsOf(IOperation? value) =>
        value switch
        {
            null or { ConstantValue.HasValue: true } or IInstanceReferenceOperation or IDefaultValueOperation => [],
            ILocalReferenceOperation or IParameterReferenceOperation => Variable(value),
            IPropertyReferenceOperation pure when KnownMembers.IsPure(pure.Property) => ReadsOf(pure.Instance),
            IPropertyReferenceOperation element when KnownMembers.IsSpanElement(element.Property) => Element(element),
            IArrayElementReferenceOperation => Element(value),
            IMemberReferenceOperation member => Field(member),
            ISimpleAssignmentOperation assignment => ReadsOf(assignment.Value),
            IBinaryOperation binary => Binary(binary),
            IUnaryOperation
            or IConversionOperation
            or IConditionalOperation
            or IArgumentOperation
            or IIsTypeOperation
            or IIsPatternOperation
            or IPatternOperation
            or ICaseClauseOperation => All(value.ChildOperations),
            _ => null,
        };

    public Reads? All(IEnumerable<IOperation> values) =>
        values.Aggregate((Reads?)[], (all, value) =>
            all is not null && ReadsOf(value) is { } reads ? all.Union(reads) : null
        );

    /// <summary>A loop that reads until two reads of one location agree ends at once if they are merged; it does not spin.</summary>
    Reads? Binary(IBinaryOperation binary)
    {
        if (ReadsOf(binary.LeftOperand) is not { } left || ReadsOf(binary.RightOperand) is not { } right)
            return null;
        bool compares =
            binary.Type?.SpecialType == SpecialType.System_Boolean
            && binary.OperatorKind
                is not (
                    BinaryOperatorKind.ConditionalAnd
                    or BinaryOperatorKind.ConditionalOr
                    or BinaryOperatorKind.And
                    or BinaryOperatorKind.Or
                );
        return compares && left.Any(one => right.Any(other => SyntaxFactory.AreEquivalent(one.Syntax, other.Syntax)))
            ? null
            : left.Union(right);
    }

    Reads? Variable(IOperation variable)
    {
        if (!round.Writes.MayChange(variable))
            return RoundWrites.IsIndirect(variable) ? [variable] : [];
        if (variable is not ILocalReferenceOperation { Local: { IsRef: false } local })
            return null;
        if (locals.TryGetValue(local, out var known))
            return known;

        // A local that depends on itself meets this entry, and so is not steady.
        locals[local] = null;
        return locals[local] =
            round.Writes.OnlyValueOf(variable) is { } value
            && RunsEachRound(value)
            && ReadsOf(value) is { IsEmpty: false } reads
                ? reads
                : null;
    }

    Reads? Element(IOperation element) =>
        round.Writes.MayChange(element) || Address(element) is null ? null : [element];

    Reads? Field(IMemberReferenceOperation member)
    {
        if (
            KnownMembers.FieldOf(member) is not { IsVolatile: false } field
            || round.Writes.MayChange(member)
            || Address(member) is not { } receiver
            || (field.Annotation("GhostAttribute") ?? member.Member.Annotation("GhostAttribute")) is not null
        )
            return null;
        return (field.IsReadOnly && field.RefKind == RefKind.None) || field.IsConst || !IsShared(member)
            ? receiver
            : [member];
    }

    /// <summary>The receiver and the indices. One that an earlier round set may be other than it was in the first.</summary>
    Reads? Address(IOperation location) =>
        location
            .Descendants()
            .OfType<ILocalReferenceOperation>()
            .Any(local =>
                round.Writes.MayChange(local)
                && !round.Loop.Body.Syntax.Span.Contains(local.Local.Locations[0].SourceSpan)
            )
            ? null
            : All(location.ChildOperations);

    /// <summary>A field of a struct in a local is as private to the thread as the local.</summary>
    static bool IsShared(IOperation location) =>
        RoundWrites.IsIndirect(location)
        || location switch
        {
            IMemberReferenceOperation { Instance: { Type.IsValueType: true } owner } => IsShared(owner),
            IPropertyReferenceOperation
            or IFieldReferenceOperation
            or IArrayElementReferenceOperation
            or IInstanceReferenceOperation => true,
            _ => false,
        };

    bool RunsEachRound(IOperation operation)
    {
        for (; operation.Parent is { } parent && parent != round.Loop; operation = parent)
        {
            bool skippable = parent switch
            {
                IConditionalOperation choice => operation != choice.Condition,
                IBinaryOperation
                {
                    OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr
                } lazy => operation != lazy.LeftOperand,
                _ => parent is ILoopOperation or ISwitchCaseOperation,
            };
            if (skippable)
                return false;
        }
        return true;
    }
}
