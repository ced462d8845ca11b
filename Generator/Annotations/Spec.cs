using System.ComponentModel;
using System.Diagnostics;

namespace RgCheck;

/// <summary>The vocabulary of specifications. Its statements compile to nothing, and its functions never run.</summary>
public static class Spec
{
    const string NeverDefined = "RGCHECK_NEVER_DEFINED";

    /// <summary>A value that is no thread's id.</summary>
    public const int Nobody = -1;

    /// <summary>The id of the current thread, from 0.</summary>
    public static int Me => throw ProofOnly();

    /// <summary>The value before the step, in a rely or guarantee; the value on entry, in a method.</summary>
    public static T Old<T>(T value) => throw ProofOnly();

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

    /// <summary>Changes ghost state, in the same step as the shared access before it.</summary>
    [Conditional(NeverDefined)]
    public static void Ghost<T>(T assignment) { }

    /// <summary>Proves the condition here.</summary>
    [Conditional(NeverDefined)]
    public static void Assert(bool condition) { }

    /// <summary>Takes the condition on trust. Each use is reported as RG0006.</summary>
    [Conditional(NeverDefined)]
    public static void Assume(bool condition) { }

    /// <summary>First in a loop's body: the condition holds at the loop's head.</summary>
    [Conditional(NeverDefined)]
    public static void Invariant(bool condition) { }

    /// <summary>First in a loop's body: each round lowers the measure, which is never negative.</summary>
    [Conditional(NeverDefined)]
    public static void Decreases(long measure) { }

    /// <summary>Generated code passes each specification string here, so that the compiler binds it.</summary>
    [Conditional(NeverDefined)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Bind(bool clause) { }

    static InvalidOperationException ProofOnly() => new("This member of Spec has a meaning only in specifications and ghost code.");
}
