using System.Diagnostics.CodeAnalysis;

namespace RgCheck;

/// <summary>A pointer as a type argument, which C# does not let <c>T*</c> be. Each converts to the other.</summary>
/// <typeparam name="T">What it points to.</typeparam>
[SuppressMessage("Naming", "CA1720", Justification = "It is a pointer, and nothing else.")]
public readonly unsafe struct Ptr<T> : IEquatable<Ptr<T>>
    where T : unmanaged
{
    readonly T* address;

    Ptr(T* address) => this.address = address;

    /// <summary>The variable that it points to.</summary>
    public ref T Target => ref *address;

    /// <summary>Wraps a pointer.</summary>
    public static implicit operator Ptr<T>(T* address) => new(address);

    /// <summary>Unwraps a pointer.</summary>
    public static implicit operator T*(Ptr<T> wrapped) => wrapped.address;

    /// <summary>Whether the addresses are the same.</summary>
    public static bool operator ==(Ptr<T> left, Ptr<T> right) => left.address == right.address;

    /// <summary>Whether the addresses differ.</summary>
    public static bool operator !=(Ptr<T> left, Ptr<T> right) => left.address != right.address;

    /// <inheritdoc/>
    public bool Equals(Ptr<T> other) => this == other;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Ptr<T> other && this == other;

    /// <inheritdoc/>
    public override int GetHashCode() => ((IntPtr)address).GetHashCode();
}
