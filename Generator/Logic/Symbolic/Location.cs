using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>A variable: a root, an element of it if it is an array, and then fields of structs.</summary>
sealed record Location(Root Root, Term? Index = null, FieldPath? Path = null)
{
    /// <summary>For what a pointer points at, the <c>fixed</c> statement that keeps it from moving.</summary>
    public SourceSpan? Pin { get; init; }

    /// <summary>For a part of a node, the field that it lies in.</summary>
    public Field? NodeField => Root is HeapRoot ? Path?.Fields().Last() : null;

    public Term Identity => Index is null && Path is null ? Root.Identity : throw Root.NoIdentity();

    public Location Member(Field field) => this with { Path = new(Path, field) };

    /// <summary>The part of the root's content that this location names.</summary>
    public Value Within(Value content) =>
        Index is { } index ? content.At(Path).Map(array => Formula.Select(array, index)) : content.At(Path);

    public Value Replace(Value content, Value value) =>
        content.With(
            Path,
            Index is { } index
                ? content
                    .At(Path)
                    .Zip(value, (array, element) => new Scalar(Formula.Store(array.AsTerm(), index, element.AsTerm())))
                : value
        );
}

sealed record FieldPath(FieldPath? Outer, Field Field)
{
    /// <summary>Innermost first.</summary>
    public IEnumerable<Field> Fields() => (Outer?.Fields() ?? []).Prepend(Field);

    public override string ToString() => $"{Outer}.{Field.Name}";
}

abstract record Root
{
    /// <summary>Names the root in every pass over the type.</summary>
    public virtual object Key => this;

    public virtual Term Identity => throw NoIdentity();

    // A record would print its key, which is itself.
    public sealed override string ToString() => GetType().Name;

    public static RefusedException NoIdentity() =>
        RefusedException.Unsupported(
            "the address of a variable can be followed, or compared with null, but not kept, converted or compared with another"
        );
}

sealed record LocalRoot(Local Local) : Root;

/// <summary>Where a value waits while paths are joined.</summary>
sealed record ScratchRoot : Root;

/// <summary>The caller's variable behind a <c>ref</c>, <c>in</c> or <c>out</c> parameter of the method being proved.</summary>
sealed record ArgumentRoot(Local Parameter, bool IsOut) : Root;

/// <summary>An object of a lower layer, while it is being made.</summary>
sealed record NewLayerRoot(Local Result) : Root;

/// <summary>In a teardown, whether the lower layer in the field has not had its own yet.</summary>
sealed record InUseRoot(Field Layer) : Root;

/// <summary>For one <c>Bound</c> statement: the lock that it is in force for, or else the accesses that are left.</summary>
sealed record BoundRoot(Bound Statement, bool IsGate) : Root;

/// <summary>The verified struct as a whole.</summary>
sealed record SelfRoot : Root;

/// <summary>A field of the instance being proved, or a static field of its type.</summary>
sealed record FieldRoot(Field Field) : Root;

/// <summary>An array that the verified code allocated. Its content has an array term for each part of an element.</summary>
/// <param name="Site">The same for every array from one allocation in the source; for a shared array, its name.</param>
/// <param name="Owner">The field through which threads share it.</param>
sealed record ArrayRoot(int Number, object Site, Term Length, bool IsGhost, Field? Owner = null) : Root
{
    /// <summary>For a <c>stackalloc</c>, the procedure with whose call it ends.</summary>
    public Procedure? Stack { get; init; }

    public override object Key => Site;

    /// <summary>If it may be an empty array that the runtime hands out to everyone, its reference.</summary>
    public Term? SharedIdentity { get; init; }

    public override Term Identity => SharedIdentity ?? Arithmetic.Number(-Number);
}

/// <summary>Shared state that no field declares. Like an array, it has an element at every index.</summary>
abstract record ImplicitRoot(string Name) : Root
{
    public abstract DataType Element { get; }
}

/// <summary>The cells of a heap, by their addresses.</summary>
sealed record HeapRoot(Heap Heap) : ImplicitRoot(Heap.Name)
{
    public override DataType Element => Heap.Cell;
}

/// <summary>Ghost state that a rule keeps by itself, all zero at first.</summary>
/// <param name="Subject">What it is kept for, such as a heap.</param>
sealed record BookRoot(Book Book, string Name, DataType Entry, object? Subject = null) : ImplicitRoot(Name)
{
    public override DataType Element => Entry;
}

enum Book
{
    Status,
    Blocks,
    Holders,
    Depths,
    Regions,
    Locals,

    Sleepers,

    /// <summary>See <see cref="Tokens"/>.</summary>
    Tokens,
}

/// <summary>Memory outside the verified state. Unverified code may change it at any time, so a read gives any value.</summary>
sealed record ForeignRoot(string Field, Term Instance, bool IsImmutable = false) : Root
{
    /// <summary>Tells apart the static fields of one generic type, of which each list of type arguments has its own.</summary>
    public string Instantiation { get; init; } = "";

    public override Term Identity => Instance;
}
