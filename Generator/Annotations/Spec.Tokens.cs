using System.Diagnostics;

namespace RgCheck;

// Each member takes an object of a [Token] class, or a pointer to a [Token] struct.
public static unsafe partial class Spec
{
    /// <summary>Whether the node is in this thread's hands: in no field, and a member of no list.</summary>
    public static bool Owns<T>(T node) => throw ProofOnly();

    /// <inheritdoc cref="Owns{T}(T)"/>
    public static bool Owns<T>(T* node)
        where T : unmanaged => throw ProofOnly();

    /// <summary>The head of the list that the node is in, which for a head is itself; null if it is in none.</summary>
    public static T ListOf<T>(T node) => throw ProofOnly();

    /// <inheritdoc cref="ListOf{T}(T)"/>
    public static T* ListOf<T>(T* node)
        where T : unmanaged => throw ProofOnly();

    /// <summary>The nodes that follow the head in its list.</summary>
    public static Seq<T> Members<T>(T head) => throw ProofOnly();

    /// <inheritdoc cref="Members{T}(T)"/>
    public static Seq<Ptr<T>> Members<T>(T* head)
        where T : unmanaged => throw ProofOnly();

    /// <summary>Says that the node, which is linked to itself, is now the head of an empty list.</summary>
    [Conditional(NeverDefined)]
    public static void StartList<T>(T head) { }

    /// <inheritdoc cref="StartList{T}(T)"/>
    [Conditional(NeverDefined)]
    public static void StartList<T>(T* head)
        where T : unmanaged { }

    /// <summary>Says that the links now put the node after another.</summary>
    [Conditional(NeverDefined)]
    public static void Link<T>(T node, T after) { }

    /// <inheritdoc cref="Link{T}(T, T)"/>
    [Conditional(NeverDefined)]
    public static void Link<T>(T* node, T* after)
        where T : unmanaged { }

    /// <summary>Says that the links of its list now pass the node by. It comes into this thread's hands.</summary>
    [Conditional(NeverDefined)]
    public static void Unlink<T>(T node) { }

    /// <inheritdoc cref="Unlink{T}(T)"/>
    [Conditional(NeverDefined)]
    public static void Unlink<T>(T* node)
        where T : unmanaged { }
}
