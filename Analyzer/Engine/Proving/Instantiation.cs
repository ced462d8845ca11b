using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>
/// Takes the quantifiers out of a formula. Each becomes a Boolean: where it may be false, a fresh witness refutes its
/// body, and where it may be true, it implies its body at chosen terms. Both follow from what a quantifier means, so
/// if the result is unsatisfiable, the formula is. A model of the result may be spurious.
/// </summary>
sealed class Instantiation(ImmutableArray<Term> threads, bool thorough)
{
    const int MostInstances = 4000;

    readonly List<Term> facts = [];
    readonly List<Term> universals = [];
    readonly List<Term> witnesses = [];
    readonly HashSet<(Term, bool)> visited = [];
    readonly HashSet<(Term, Term)> instances = [];

    public Term Ground(Term formula)
    {
        Add(formula);
        for (int round = 0, done = 0; done < universals.Count || (thorough && round == 1); round++)
        {
            ILookup<string, Term> indices = Indices();
            Term[] known = [.. threads, .. witnesses];
            Term[] due = [.. universals.Skip(thorough && round == 1 ? 0 : done)];
            done = universals.Count;
            foreach (Term universal in due)
            {
                // What ownership says of an array's elements matters only at indices in use.
                foreach (Term candidate in (universal[0] == Literals.Element ? [] : known).Concat(Candidates(universal, indices, thorough && round == 0)))
                    Instantiate(universal, candidate);
            }
        }
        int named = 0;
        return new Rewriter(term => term.Op == Op.ForAll ? Term.Variable(FormattableString.Invariant($"quantifier#{named++}"), Sort.Bool) : term.HasQuantifier ? null : term)
            .Rewrite(Formula.And(facts));
    }

    static string Family(Term variable) => variable.Name.Split('@')[0];

    /// <summary>The indices in use outside quantifiers, by the piece of state that they index.</summary>
    ILookup<string, Term> Indices()
    {
        var families = new Dictionary<Term, ImmutableSortedSet<string>>();
        List<(string Family, Term Index)> found = [];
        foreach (Term term in TermGraph.PostOrder(facts, part => part.Op != Op.ForAll))
        {
            if (term.Sort.IsArray)
            {
                families[term] = term.Op == Op.Variable ? [Family(term)]
                    : [.. term.Arguments.Where(part => part.Sort.IsArray).SelectMany(part => families[part]).DefaultIfEmpty("")];
            }
            if (term.Op is Op.Select or Op.Store)
                found.AddRange(families[term[0]].Select(family => (family, term[1])));
        }
        return found.Distinct().ToLookup(each => each.Family, each => each.Index);
    }

    static IEnumerable<Term> Candidates(Term universal, ILookup<string, Term> indices, bool withNeighbours)
    {
        List<Term> parts = TermGraph.PostOrder([universal[1]]);
        var open = new HashSet<Term>([universal[0], .. parts.Where(part => part.Op == Op.ForAll).Select(part => part[0])]);
        open.UnionWith(parts.Where(part => part.Arguments.Any(open.Contains) && open.Add(part)).ToList());
        IEnumerable<Term> compared = parts
            .Where(part => (part.Op == Op.Equal || (withNeighbours && part.Op == Op.AtMost)) && part.Arguments.Contains(universal[0]))
            .SelectMany(part => part.Arguments);
        IEnumerable<Term> ownIndices = parts.Where(part => part.Op is Op.Select or Op.Store).Select(part => part[1]);
        Term[] found =
        [
            .. parts.Where(part => part is { Op: Op.Variable, Sort.IsArray: true }).Select(Family).Append("").Distinct().SelectMany(family => indices[family]),
            .. compared.Concat(ownIndices).Where(term => !open.Contains(term)),
        ];
        return withNeighbours
            ? found.SelectMany(term => new[] { term, Arithmetic.Add(term, Arithmetic.Number(1)), Arithmetic.Subtract(term, Arithmetic.Number(1)) })
            : found;
    }

    void Instantiate(Term universal, Term candidate)
    {
        Term value = universal[0].Range is { } range ? Arithmetic.Wrap(candidate, range) : candidate;
        if (instances.Count >= MostInstances || !instances.Add((universal, value)))
            return;
        Term body = universal[1].Substitute(universal[0], value);
        facts.Add(Formula.Implies(universal, body));
        Visit(body, true);
    }

    void Add(Term fact)
    {
        facts.Add(fact);
        Visit(fact, true);
    }

    /// <summary>Finds the quantifiers whose truth, or falsehood, could help to satisfy the formula.</summary>
    void Visit(Term root, bool wanted)
    {
        var stack = new Stack<(Term Term, bool Positive)>([(root, wanted)]);
        while (stack.Count > 0)
        {
            (Term term, bool positive) = stack.Pop();
            if (!term.HasQuantifier || !visited.Add((term, positive)))
                continue;
            if (term.Op == Op.ForAll && positive)
                universals.Add(term);
            else if (term.Op == Op.ForAll)
            {
                Term witness = Term.Variable(FormattableString.Invariant($"witness#{witnesses.Count}"), term[0].Sort);
                Term body = term[1].Substitute(term[0], witness);
                witnesses.Add(witness);
                facts.Add(Formula.Or(term, Formula.Not(body)));
                stack.Push((body, false));
            }
            else
            {
                foreach (Term part in term.Arguments)
                {
                    if (term.Op != Op.Not)
                        stack.Push((part, positive));
                    if (term.Op is not (Op.And or Op.Or))
                        stack.Push((part, !positive));
                }
            }
        }
    }
}
