namespace RgCheck;

/// <summary>An immutable, finite ghost set, empty by default. It holds nothing at run time.</summary>
/// <typeparam name="T">An integer, an enum, a reference, a <see cref="Ptr{T}"/> or a type parameter.</typeparam>
public readonly struct Set<T>
{
    /// <summary>The number of members.</summary>
    public long Count => throw Spec.ProofOnly();

    /// <summary>Whether it has no member.</summary>
    public bool IsEmpty => throw Spec.ProofOnly();

    /// <summary>This set with the item.</summary>
    public Set<T> Add(T item) => this;

    /// <summary>This set without the item.</summary>
    public Set<T> Remove(T item) => this;

    /// <summary>Whether the item is a member.</summary>
    public bool Contains(T item) => throw Spec.ProofOnly();

    /// <summary>Whether the condition holds for every member.</summary>
    public bool All(Func<T, bool> condition) => throw Spec.ProofOnly();

    /// <summary>Whether the two hold the same.</summary>
    public static bool operator ==(Set<T> left, Set<T> right) => throw Spec.ProofOnly();

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Set<T> left, Set<T> right) => throw Spec.ProofOnly();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => throw Spec.ProofOnly();

    /// <inheritdoc/>
    public override int GetHashCode() => throw Spec.ProofOnly();
}
