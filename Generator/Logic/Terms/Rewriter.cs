namespace RgCheck.Logic.Terms;

/// <summary>Rebuilds terms with some parts replaced, and remembers what it has done.</summary>
/// <param name="replace">The replacement for a part, or null to look inside it.</param>
public sealed class Rewriter(Func<Term, Term?> replace)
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
            done[term] = changed ? TermGraph.Build(term.Op, term.Sort, arguments) : term;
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
