using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Something that can be assigned to, with its receiver and indices already evaluated.</summary>
abstract record Target(IOperation Source);

/// <param name="IsReadOnly">Whether a call on a struct here works on a copy.</param>
sealed record PlaceTarget(
    IOperation Source,
    Place Place,
    bool IsReadOnly = false,
    Strength Reads = Strength.Plain,
    Strength Writes = Strength.Plain
) : Target(Source)
{
    /// <summary>Whether it is the field of an automatic property, to which the source cannot take a reference.</summary>
    public bool IsProperty => Source is IPropertyReferenceOperation { Property.RefKind: RefKind.None };
}

sealed record PropertyTarget(IPropertyReferenceOperation Property, ImmutableArray<Operand> Arguments)
    : Target(Property);

sealed record TupleTarget(IOperation Source, ImmutableArray<Target> Elements) : Target(Source);

/// <summary>One entry of a ghost map, which is assigned by replacing the whole.</summary>
sealed record EntryTarget(IOperation Source, Target Map, Operand Key) : Target(Source);
