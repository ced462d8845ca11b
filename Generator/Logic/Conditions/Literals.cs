using RgCheck.Logic.Terms;
using static System.FormattableString;

namespace RgCheck.Logic.Conditions;

/// <summary>The Boolean variables that the engine sets before it asks the solver.</summary>
public static class Literals
{
    /// <summary>Not a literal: the index in the template of a guard.</summary>
    public static Term Element { get; } = Term.Variable("element@bound", Sort.Within(Program.DataType.Index.Range));

    /// <summary>A lemma: a loop keeps something that the user did not state.</summary>
    public static string Inferred(int number) => Invariant($"?inferred.{number}");

    /// <summary>A lemma: a routine keeps this part of the rely, from its entry to its exit.</summary>
    public static string Inferred(int routine, int part) => Invariant($"?inferred.{routine}.{part}");

    /// <summary>A lemma: the thread owns the <c>[OwnedWhen]</c> location of this access.</summary>
    public static string Owned(int access) => Invariant($"?inferred.owned.{access}");

    public static bool IsAboutAnOwner(string literal) => literal.StartsWith("?inferred.owned.", StringComparison.Ordinal);

    public static bool IsInferred(string literal) => literal.StartsWith("?inferred.", StringComparison.Ordinal);

    /// <summary>A lemma: no other thread ever changes what this load reads.</summary>
    public static string Exempt(int load) => Invariant($"?exempt.{load}");

    /// <summary>A lemma: the contracts do not let one thread call the second routine straight after the first.</summary>
    public static string NeverFollows(int first, int second) => Invariant($"?never.{first}.{second}");

    /// <summary>A lemma: the contracts do not let one thread call both routines, however far apart.</summary>
    public static string NeverBoth(int first, int second) => Invariant($"?apart.{Math.Min(first, second)}.{Math.Max(first, second)}");

    /// <summary>A lemma: my own step keeps this part of my rely.</summary>
    public static string Keeps(int step, int part) => Invariant($"?keeps.{step}.{part}");

    public static bool IsAboutAStep(string literal) => literal.StartsWith("?keeps.", StringComparison.Ordinal);

    /// <summary>The load reads from a past state.</summary>
    public static string Stale(int load) => Invariant($"?stale.{load}");

    /// <summary>This part of the rely holds across the stretch of time with this position in the plan.</summary>
    public static string Spans(int past, int part) => Invariant($"?spans.{past}.{part}");

    /// <summary>This part of the rely is in the set whose transitivity is in question.</summary>
    public static string Chosen(int part) => Invariant($"?chosen.{part}");

    public static Term AsTerm(string literal) => Term.Variable(literal, Sort.Bool);

    public static bool Is(Term term) => term.Op == Op.Variable && term.Name[0] == '?';
}
