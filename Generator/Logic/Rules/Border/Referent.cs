using RgCheck.Logic.Program;

namespace RgCheck.Logic.Rules;

/// <summary>Something that a value may lead to. A value that leads to nothing, such as a count, has no referent.</summary>
abstract record Referent;

/// <summary>Anything that the verified code did not make.</summary>
sealed record OutsideReferent : Referent
{
    public static OutsideReferent Instance { get; } = new();
}

/// <summary>The instance that is being proved.</summary>
sealed record SelfReferent : Referent
{
    public static SelfReferent Instance { get; } = new();
}

/// <summary>Every object that one <c>new</c> in the verified code makes.</summary>
/// <param name="Site">The temporary that gets the new object.</param>
sealed record ObjectReferent(Local Site) : Referent;

/// <summary>Every array or <c>stackalloc</c> that one place in the verified code makes.</summary>
sealed record ArrayReferent(Local Site, DataType Element) : Referent
{
    public Holder Elements => new(null, Site.Owner, Site);
}

/// <summary>Native memory that the verified code has allocated. An integer that is made from its address has it too.</summary>
sealed record AddressReferent(Heap Heap) : Referent;

/// <summary>The difference of two pointers. One of them may be null, so it is an address unless it is narrowed.</summary>
sealed record DistanceReferent(Heap Heap) : Referent;

/// <summary>The variable behind a <c>ref</c> or a pointer.</summary>
sealed record VariableReferent(Holder Holder, DataType Type) : Referent;

/// <summary>Goes with every <c>ref</c> or pointer that is made from this parameter, to tell what becomes of its variable.</summary>
sealed record ParameterReferent(Local Parameter) : Referent;
