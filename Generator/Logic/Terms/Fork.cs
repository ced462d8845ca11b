namespace RgCheck.Logic.Terms;

/// <summary>
/// Two path conditions, each built by adding one test at a time, as what they share and what each adds. Joining them
/// this way gives back the plain <c>a &amp;&amp; b &amp;&amp; c</c> of the source, and after it the condition from before.
/// </summary>
sealed record Fork(Term Shared, Term First, Term Second)
{
    public Term Either =>
        Formula.And(Shared, Absorbed(First, Second) ?? Absorbed(Second, First) ?? Formula.Or(First, Second));

    public static Fork Of(Term first, Term second)
    {
        HashSet<Term> prefixes = [.. Prefixes(first)];
        Term shared = Prefixes(second).FirstOrDefault(prefixes.Contains) ?? Formula.True;
        Term Rest(Term whole) =>
            shared.IsTrue
                ? whole
                : Prefixes(whole)
                    .TakeWhile(prefix => prefix != shared)
                    .Reverse()
                    .Aggregate(Formula.True, (rest, prefix) => Formula.And(rest, prefix[1]));
        return new(shared, Rest(first), Rest(second));
    }

    static IEnumerable<Term> Prefixes(Term condition)
    {
        for (; condition is { Op: Op.And, Arguments.Length: 2 }; condition = condition[0])
            yield return condition;
        yield return condition;
    }

    // "not p, or p and q" is "not both p and not q".
    static Term? Absorbed(Term one, Term other) =>
        other is { Op: Op.And, Arguments: [var p, var q] } && one == Formula.Not(p)
            ? Formula.Not(Formula.And(p, Formula.Not(q)))
            : null;
}
