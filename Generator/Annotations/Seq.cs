namespace RgCheck;

/// <summary>An immutable ghost sequence, empty by default. It holds nothing at run time. An element outside it is unspecified.</summary>
/// <typeparam name="T">An integer, an enum, a reference, a <see cref="Ptr{T}"/> or a type parameter.</typeparam>
public readonly struct Seq<T>
{
    /// <summary>The number of elements.</summary>
    public long Count => throw Spec.ProofOnly();

    /// <summary>Whether it has no element.</summary>
    public bool IsEmpty => throw Spec.ProofOnly();

    /// <summary>Whether no element occurs twice.</summary>
    public bool IsDistinct => throw Spec.ProofOnly();

    /// <summary>The first element.</summary>
    public T Head => throw Spec.ProofOnly();

    /// <summary>The last element.</summary>
    public T Last => throw Spec.ProofOnly();

    /// <summary>All but the first element; empty if this is.</summary>
    public Seq<T> Tail => this;

    /// <summary>The element at an index, from 0.</summary>
    public T this[long index] => throw Spec.ProofOnly();

    /// <summary>This sequence with one more element at its end.</summary>
    public Seq<T> Append(T item) => this;

    /// <summary>This sequence with one more element at its start.</summary>
    public Seq<T> Prepend(T item) => this;

    /// <summary>Whether the item is an element.</summary>
    public bool Contains(T item) => throw Spec.ProofOnly();

    /// <summary>The index of the item's first occurrence, or -1.</summary>
    public long IndexOf(T item) => throw Spec.ProofOnly();

    /// <summary>Whether the item is the first element.</summary>
    public bool StartsWith(T item) => throw Spec.ProofOnly();

    /// <summary>Whether the condition holds for every element.</summary>
    public bool All(Func<T, bool> condition) => throw Spec.ProofOnly();

    /// <summary>Whether the condition holds for every element and the one after it.</summary>
    public bool Pairs(Func<T, T, bool> condition) => throw Spec.ProofOnly();

    /// <summary>Whether the two hold the same.</summary>
    public static bool operator ==(Seq<T> left, Seq<T> right) => throw Spec.ProofOnly();

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Seq<T> left, Seq<T> right) => throw Spec.ProofOnly();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => throw Spec.ProofOnly();

    /// <inheritdoc/>
    public override int GetHashCode() => throw Spec.ProofOnly();
}
