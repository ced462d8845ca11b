namespace RgCheck;

/// <summary>A ghost function from every key to a value, at first the default one. It is copied by value, and holds nothing at run time.</summary>
/// <typeparam name="TKey">An integer, an enum, a reference, a <see cref="Ptr{T}"/> or a type parameter.</typeparam>
/// <typeparam name="TValue">Any type but an array.</typeparam>
public struct Map<TKey, TValue>
{
    /// <summary>The value of a key.</summary>
    public TValue this[TKey key]
    {
        readonly get => default!;
        set { }
    }

    /// <summary>This map with another value for one key.</summary>
    public readonly Map<TKey, TValue> With(TKey key, TValue value) => this;

    /// <summary>Whether the two hold the same.</summary>
    public static bool operator ==(Map<TKey, TValue> left, Map<TKey, TValue> right) => throw Spec.ProofOnly();

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Map<TKey, TValue> left, Map<TKey, TValue> right) => throw Spec.ProofOnly();

    /// <inheritdoc/>
    public override readonly bool Equals(object? obj) => throw Spec.ProofOnly();

    /// <inheritdoc/>
    public override readonly int GetHashCode() => throw Spec.ProofOnly();
}
