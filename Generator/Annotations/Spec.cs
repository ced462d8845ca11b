using System.ComponentModel;
using System.Diagnostics;

namespace RgCheck;

/// <summary>The vocabulary of specifications. Its statements compile to nothing, and its functions never run.</summary>
public static partial class Spec
{
    const string NeverDefined = "RGCHECK_NEVER_DEFINED";

    /// <summary>A value that is no thread's id.</summary>
    public const int Nobody = -1;

    /// <summary>The id of the current thread, from 0.</summary>
    public static int Me => throw ProofOnly();

    /// <summary>The value before the step, in a rely or guarantee; the value on entry, in a method.</summary>
    public static T Old<T>(T value) => throw ProofOnly();

    /// <inheritdoc cref="Old{T}(T)"/>
    public static unsafe T* Old<T>(T* value)
        where T : unmanaged => throw ProofOnly();

    /// <summary>The method's result, in a postcondition.</summary>
    public static T Result<T>() => throw ProofOnly();

    /// <summary>Whether the conclusion holds or the premise does not.</summary>
    public static bool Implies(bool premise, bool conclusion) => !premise || conclusion;

    /// <summary>Whether the condition holds for every <see cref="int"/>.</summary>
    public static bool ForAll(Func<int, bool> condition) => throw ProofOnly();

    /// <summary>Whether the condition holds for every pair of <see cref="int"/>s.</summary>
    public static bool ForAll(Func<int, int, bool> condition) => throw ProofOnly();

    /// <summary>Whether the condition holds for some <see cref="int"/>.</summary>
    public static bool Exists(Func<int, bool> condition) => throw ProofOnly();

    /// <summary>Whether the condition holds for some pair of <see cref="int"/>s.</summary>
    public static bool Exists(Func<int, int, bool> condition) => throw ProofOnly();

    /// <summary>Whether the condition holds for every value of the type; for nodes and pointers, every one that threads share.</summary>
    public static bool ForAll<T>(Func<T, bool> condition) => throw ProofOnly();

    /// <summary>Whether the condition holds for every pair of such values.</summary>
    public static bool ForAll<T, TOther>(Func<T, TOther, bool> condition) => throw ProofOnly();

    /// <summary>Whether the condition holds for some value of the type; for nodes and pointers, one that threads share.</summary>
    public static bool Exists<T>(Func<T, bool> condition) => throw ProofOnly();

    /// <summary>Whether the condition holds for some pair of such values.</summary>
    public static bool Exists<T, TOther>(Func<T, TOther, bool> condition) => throw ProofOnly();

    /// <summary>Whether the node or <see cref="Ptr{T}"/> is one that the type allocated and has not freed.</summary>
    public static bool Allocated<T>(T node) => throw ProofOnly();

    /// <summary>Whether it points to native memory that the type allocated and has not freed.</summary>
    public static unsafe bool Allocated<T>(T* address)
        where T : unmanaged => throw ProofOnly();

    /// <summary>Whether it is the start of such a block, of at least so many elements.</summary>
    public static unsafe bool Allocated<T>(T* address, long count)
        where T : unmanaged => throw ProofOnly();

    /// <summary>Whether this thread holds the lock: an <see cref="ILock"/>, a <c>Lock</c>, or the monitor of any other object.</summary>
    public static bool Holds<T>(T gate)
        where T : class => throw ProofOnly();

    /// <summary>Whether this thread runs on the CPU, with preemption off.</summary>
    public static bool Holds(Processors cpus, int cpu) => throw ProofOnly();

    /// <summary>Whether any thread runs on the CPU with preemption off.</summary>
    public static bool IsLocked(Processors cpus, int cpu) => throw ProofOnly();

    /// <summary>Whether any thread holds the lock.</summary>
    public static bool IsLocked<T>(T gate)
        where T : class => throw ProofOnly();

    /// <summary>Whether the thread is in the region of code that <see cref="At"/> gave this name.</summary>
    public static bool IsAt(int thread, string region) => throw ProofOnly();

    /// <summary>What the thread last assigned to a local variable or parameter of this name and type.</summary>
    public static T Local<T>(int thread, string name) => throw ProofOnly();

    /// <summary>Starts a named region, which lasts until the next one or the end of the method.</summary>
    [Conditional(NeverDefined)]
    public static void At(string region) { }

    /// <summary>Changes ghost state, in the same step as the shared access before it.</summary>
    [Conditional(NeverDefined)]
    public static void Ghost<T>(T assignment) { }

    /// <inheritdoc cref="Ghost{T}(T)"/>
    [Conditional(NeverDefined)]
    public static unsafe void Ghost<T>(T* assignment)
        where T : unmanaged { }

    /// <summary>Proves the condition here.</summary>
    [Conditional(NeverDefined)]
    public static void Assert(bool condition) { }

    /// <summary>Takes the condition on trust. Each use is reported as RG0006.</summary>
    [Conditional(NeverDefined)]
    public static void Assume(bool condition) { }

    /// <summary>First in a loop's body: the condition holds at the loop's head.</summary>
    [Conditional(NeverDefined)]
    public static void Invariant(bool condition) { }

    /// <summary>Generated code passes each specification string here, so that the compiler binds it.</summary>
    [Conditional(NeverDefined)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Bind(bool clause) { }

    internal static InvalidOperationException ProofOnly() =>
        new("This member has a meaning only in specifications and ghost code.");
}
