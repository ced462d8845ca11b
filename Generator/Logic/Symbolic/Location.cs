using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>A variable: a root, an element of it if it is an array, and then fields of structs.</summary>
sealed record Location(Root Root, Term? Index = null, FieldPath? Path = null)
{
    public Location Member(Field field) => this with { Path = new(Path, field) };

    /// <summary>The part of the root's content that this location names.</summary>
    public Value Within(Value content) => Index is { } index ? content.At(Path).Map(array => Formula.Select(array, index)) : content.At(Path);

    public Value Replace(Value content, Value value) => content.With(Path, Index is { } index
        ? content.At(Path).Zip(value, (array, element) => new Scalar(Formula.Store(array.AsTerm(), index, element.AsTerm())))
        : value);
}

sealed record FieldPath(FieldPath? Outer, Field Field)
{
    public override string ToString() => $"{Outer}.{Field.Name}";
}

abstract record Root
{
    /// <summary>Names the root in every pass over the type.</summary>
    public virtual object Key => this;

    public virtual Term Identity => throw new InvalidOperationException("Only an array has an identity.");
}

sealed record LocalRoot(Local Local) : Root;

/// <summary>Where a value waits while paths are joined.</summary>
sealed record ScratchRoot : Root;

/// <summary>The caller's variable behind a <c>ref</c>, <c>in</c> or <c>out</c> parameter of the method being proved.</summary>
sealed record ArgumentRoot(Local Parameter, bool IsOut) : Root;

/// <summary>The verified struct as a whole.</summary>
sealed record SelfRoot : Root;

/// <summary>A field of the instance being proved, or a static field of its type.</summary>
sealed record FieldRoot(Field Field) : Root;

/// <summary>An array that the verified code allocated. Its content has an array term for each part of an element.</summary>
/// <param name="Site">The same for every array from one allocation in the source; for a shared array, its name.</param>
/// <param name="Owner">The field through which threads share it.</param>
sealed record ArrayRoot(int Number, object Site, Term Length, bool IsGhost, Field? Owner = null) : Root
{
    public override object Key => Site;

    public override Term Identity => Arithmetic.Number(-Number);
}

/// <summary>Memory outside the verified state. Unverified code may change it at any time, so a read gives any value.</summary>
sealed record ForeignRoot(string Field, Term Instance, bool IsImmutable = false) : Root
{
    public override Term Identity => Instance;
}
