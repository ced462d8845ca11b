namespace RgCheck.Logic.Terms;

/// <summary>Walks and rewrites terms. Their depth grows with the user's code, so nothing here recurses on it.</summary>
public static class TermGraph
{
    /// <summary>Each distinct part once, arguments first. Parts of a term that <paramref name="enter"/> refuses are left out.</summary>
    public static List<Term> PostOrder(IEnumerable<Term> roots, Func<Term, bool>? enter = null)
    {
        var order = new List<Term>();
        var seen = new HashSet<Term>();
        var stack = new Stack<(Term Term, int Next)>();
        foreach (Term root in roots)
        {
            if (seen.Add(root))
                stack.Push((root, 0));
            while (stack.Count > 0)
            {
                (Term term, int next) = stack.Pop();
                if (next == term.Arguments.Length || (next == 0 && enter?.Invoke(term) == false))
                {
                    order.Add(term);
                    continue;
                }
                stack.Push((term, next + 1));
                if (seen.Add(term[next]))
                    stack.Push((term[next], 0));
            }
        }
        return order;
    }

    public static IEnumerable<Term> Variables(this Term term) =>
        PostOrder([term]).Where(part => part.Op == Op.Variable);

    /// <summary>Replaces one variable, except under a quantifier that binds it anew.</summary>
    public static Term Substitute(this Term term, Term variable, Term value) =>
        new Rewriter(part =>
            part == variable ? value
            : part.Op == Op.ForAll && part[0] == variable ? part
            : null
        ).Rewrite(term);

    /// <summary>The same operation on other arguments, simplified anew.</summary>
    public static Term Build(Op op, Sort sort, IReadOnlyList<Term> a) =>
        op switch
        {
            Op.Not => Formula.Not(a[0]),
            Op.And => Formula.And(a),
            Op.Or => Formula.Or(a),
            Op.Ite => Formula.Ite(a[0], a[1], a[2]),
            Op.Equal => Formula.Equal(a[0], a[1]),
            Op.AtMost => Formula.AtMost(a[0], a[1]),
            Op.Add => Arithmetic.Add(a[0], a[1]),
            Op.Subtract => Arithmetic.Subtract(a[0], a[1]),
            Op.Multiply => Arithmetic.Multiply(a[0], a[1]),
            Op.Div => Arithmetic.Div(a[0], a[1]),
            Op.Mod => Arithmetic.Mod(a[0], a[1]),
            Op.Wrap => Arithmetic.Wrap(a[0], new(a[1].Value, a[2].Value)),
            Op.BitAnd => Arithmetic.BitAnd(a[0], a[1]),
            Op.Select => Formula.Select(a[0], a[1]),
            Op.Store => Formula.Store(a[0], a[1], a[2]),
            Op.Fill => Formula.Fill(sort.Element(), a[0]),
            Op.ForAll => Formula.ForAll(a[0], a[1]),
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "A leaf has no arguments."),
        };
}
