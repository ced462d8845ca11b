using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static System.FormattableString;

namespace RgCheck.Logic.Conditions;

/// <summary>The Boolean variables that the engine sets before it asks the solver.</summary>
public static class Literals
{
    /// <summary>Not a literal: the index in the template of a guard.</summary>
    public static Term Element { get; } = Term.Variable("element@bound", Sort.Within(Program.DataType.Index.Range));

    /// <summary>Not a literal: the node in the template of a guard, or in a fact about all of a heap.</summary>
    public static Term Address { get; } = Term.Variable("address@bound", Sort.Unbounded);

    /// <summary>Not a literal: it is bound by facts whose instances are no reason to instantiate any other.</summary>
    public static Term Leaf(int depth = 0) => Term.Variable(Invariant($"leaf{depth}@bound"), Sort.Unbounded);

    public static bool IsLeaf(Term variable) => variable.Name.StartsWith("leaf", StringComparison.Ordinal);

    /// <summary>Whether the variable is a version of a book that says where each token is.</summary>
    public static bool IsOfTokens(Term variable) =>
        variable.Name.IndexOf('@') is > 0 and var end
        && variable.Name.LastIndexOf(' ', end) is > 0 and var space
        && variable.Name.Substring(space + 1, end - space - 1)
            is Tokens.Keeper
                or Tokens.Slot
                or Tokens.Head
                or Tokens.Next
                or Tokens.Previous
        && !variable.Name.StartsWith("local ", StringComparison.Ordinal);

    public static bool IsBound(Term term) =>
        term.Op == Op.Variable && term.Name.EndsWith("@bound", StringComparison.Ordinal);

    /// <summary>A lemma: a loop keeps something that the user did not state.</summary>
    public static string Inferred(int number) => Invariant($"?inferred.{number}");

    /// <summary>A lemma: a loop keeps a local within a bound. Most such guesses are wrong, and the right ones are easy.</summary>
    public static string Bounded(int number) => Invariant($"?inferred.bounded.{number}");

    public static bool IsAboutABound(string literal) =>
        literal.StartsWith("?inferred.bounded.", StringComparison.Ordinal);

    /// <summary>A lemma: a routine keeps this part of the rely, from its entry to its exit.</summary>
    public static string Inferred(int routine, int part) => Invariant($"?inferred.{routine}.{part}");

    /// <summary>A lemma: the thread owns the <c>[OwnedWhen]</c> location of this access.</summary>
    public static string Owned(int access) => Invariant($"?inferred.owned.{access}");

    /// <summary>A lemma: the access is to a node that this thread made and has not shared.</summary>
    public static string Unshared(int access) => Invariant($"?inferred.owned.new.{access}");

    /// <summary>A lemma: nothing writes this field of a node once the node is shared.</summary>
    public static string Frozen(int heap, int field) => Invariant($"?inferred.frozen.{heap}.{field}");

    public static bool IsAboutAnOwner(string literal) =>
        literal.StartsWith("?inferred.owned.", StringComparison.Ordinal);

    public static bool IsInferred(string literal) => literal.StartsWith("?inferred.", StringComparison.Ordinal);

    /// <summary>A lemma: no other thread ever changes what this load reads.</summary>
    public static string Exempt(int load) => Invariant($"?inferred.exempt.{load}");

    /// <summary>A lemma: the contracts do not let one thread call the second routine straight after the first.</summary>
    public static string NeverFollows(int first, int second) => Invariant($"?never.{first}.{second}");

    /// <summary>A lemma: the contracts do not let one thread call both routines, however far apart.</summary>
    public static string NeverBoth(int first, int second) =>
        Invariant($"?apart.{Math.Min(first, second)}.{Math.Max(first, second)}");

    public static bool IsAboutCalls(string literal) =>
        literal.StartsWith("?never.", StringComparison.Ordinal)
        || literal.StartsWith("?apart.", StringComparison.Ordinal);

    /// <summary>A lemma: my own step keeps this part of my rely.</summary>
    public static string Keeps(int step, int part) => Invariant($"?keeps.{step}.{part}");

    public static bool IsAboutAStep(string literal) => literal.StartsWith("?keeps.", StringComparison.Ordinal);

    /// <summary>The load reads from a past state.</summary>
    public static string Stale(int load) => Invariant($"?stale.{load}");

    /// <summary>The load may overtake another access of its own loop, so it may be stale in every round.</summary>
    public static string Lags(int load) => Invariant($"?lags.{load}");

    /// <summary>A compiler may take the load out of its loop.</summary>
    public static string Hoisted(int load) => Invariant($"?hoisted.{load}");

    /// <summary>A lemma, by a name of the rule's choice.</summary>
    public static string Inferred(FormattableString name) => "?inferred." + Invariant(name);

    /// <summary>This part of the rely holds across the stretch of time with this position in the plan.</summary>
    public static string Spans(int past, int part) => Invariant($"?spans.{past}.{part}");

    /// <summary>This part of the rely is in the set whose transitivity is in question.</summary>
    public static string Chosen(int part) => Invariant($"?chosen.{part}");

    public static Term AsTerm(string literal) => Term.Variable(literal, Sort.Bool);

    public static bool Is(Term term) => term.Op == Op.Variable && term.Name[0] == '?' && !Recency.Is(term);
}
