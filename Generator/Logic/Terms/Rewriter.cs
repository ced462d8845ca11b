namespace RgCheck.Logic.Terms;

/// <summary>Rebuilds terms with some parts replaced, and remembers what it has done.</summary>
/// <param name="replace">The replacement for a part, or null to look inside it.</param>
/// <param name="finish">Changes each part that was looked inside, once it is rebuilt.</param>
public sealed class Rewriter(Func<Term, Term?> replace, Func<Term, Term>? finish = null)
{
    readonly Dictionary<Term, Term> done = [];

    public Term Rewrite(Term root)
    {
        foreach (Term term in TermGraph.PostOrder([root], part => !Settled(part)))
        {
            if (done.ContainsKey(term) || (term.Arguments.IsEmpty && Settled(term)))
                continue;
            var arguments = new Term[term.Arguments.Length];
            bool changed = false;
            for (int i = 0; i < arguments.Length; i++)
            {
                arguments[i] = done[term[i]];
                changed |= arguments[i] != term[i];
            }
            Term rebuilt = changed ? TermGraph.Build(term.Op, term.Sort, arguments) : term;
            done[term] = finish is null ? rebuilt : finish(rebuilt);
        }
        return done[root];
    }

    bool Settled(Term term)
    {
        if (done.ContainsKey(term))
            return true;
        if (replace(term) is not { } replacement)
            return false;
        done[term] = replacement;
        return true;
    }
}
