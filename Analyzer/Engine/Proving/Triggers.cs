using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>Finds where terms index arrays, and so at which values a quantifier is worth trying. It remembers its answers for a whole type.</summary>
sealed class Triggers
{
    readonly Dictionary<Term, bool> open = [],
        fromTokens = [];
    readonly Dictionary<Term, ImmutableArray<Table>> tables = [];
    readonly Dictionary<Term, Pattern> patterns = [];
    readonly Dictionary<(Term, Term), Term> instances = [];

    /// <summary>Whether a bound variable occurs in the term.</summary>
    public bool IsOpen(Term term) => Contains(term, Literals.IsBound, open);

    public bool IsFromTokens(Term term) => Contains(term, Literals.IsOfTokens, fromTokens);

    static bool Contains(Term term, Func<Term, bool> sought, Dictionary<Term, bool> found)
    {
        if (found.TryGetValue(term, out bool known))
            return known;
        foreach (
            Term part in TermGraph
                .PostOrder([term], part => !found.ContainsKey(part))
                .Where(part => !found.ContainsKey(part))
        )
            found[part] = sought(part) || part.Arguments.Any(argument => found[argument]);
        return found[term];
    }

    /// <summary>The variables that an array term is made from.</summary>
    public ImmutableArray<Table> TablesOf(Term array)
    {
        if (tables.TryGetValue(array, out ImmutableArray<Table> known))
            return known;
        foreach (
            Term part in TermGraph
                .PostOrder([array], part => part.Sort.IsArray && !tables.ContainsKey(part))
                .Where(part => part.Sort.IsArray && !tables.ContainsKey(part))
        )
        {
            tables[part] =
                part.Op == Op.Variable
                    ? [.. Enumerable.Range(1, part.Sort.Rank).Select(rank => new Table(part, rank))]
                    :
                    [
                        .. part
                            .Arguments.Where(argument => argument.Sort.IsArray)
                            .SelectMany(argument => tables[argument])
                            .Where(table => table.Rank <= part.Sort.Rank)
                            .Distinct(),
                    ];
        }
        return tables[array];
    }

    public IEnumerable<Table> Indexed(Term access) =>
        TablesOf(access[0]).Where(table => table.Rank == access[0].Sort.Rank);

    public Pattern Of(Term universal)
    {
        if (patterns.TryGetValue(universal, out Pattern? known))
            return known;
        Term variable = universal[0];
        List<Term> parts = TermGraph.PostOrder([universal[1]], IsOpen);
        var mentions = new HashSet<Term> { variable };
        parts.ForEach(part => _ = part.Arguments.Any(mentions.Contains) && mentions.Add(part));
        IEnumerable<Term> Beside(Op op) =>
            parts
                .Where(part => part.Op == op && part.Arguments.Contains(variable))
                .SelectMany(part => part.Arguments)
                .Where(term => !IsOpen(term));
        Term[] accesses = [.. parts.Where(part => part.Op is Op.Select or Op.Store && mentions.Contains(part[1]))];
        Term[] solvable = [.. accesses.Where(access => Solve(access[1], variable, variable) is not null)];
        return patterns[universal] = new(
            [
                .. (solvable.Length > 0 ? solvable : accesses)
                    .SelectMany(access => Indexed(access).Select(table => (table, access[1])))
                    .Distinct(),
            ],
            [.. Beside(Op.Equal).Concat(accesses.SelectMany(Written)).Distinct()],
            [.. Beside(Op.AtMost)]
        );
    }

    /// <summary>The value of the variable at which the index equals the goal, if the index is the variable plus or minus something.</summary>
    public Term? Solve(Term index, Term variable, Term goal) =>
        index == variable
            ? goal
            : index.Op switch
            {
                Op.Wrap => Solve(index[0], variable, goal),
                Op.Add when !IsOpen(index[1]) => Solve(index[0], variable, Arithmetic.Subtract(goal, index[1])),
                Op.Add when !IsOpen(index[0]) => Solve(index[1], variable, Arithmetic.Subtract(goal, index[0])),
                Op.Subtract when !IsOpen(index[1]) => Solve(index[0], variable, Arithmetic.Add(goal, index[1])),
                _ => null,
            };

    public Term Instance(Term universal, Term value) =>
        instances.TryGetValue((universal, value), out Term? known)
            ? known
            : instances[(universal, value)] = universal[1].Substitute(universal[0], value);

    // An array that was filled and then written has no variable, so its written indices are found here.
    IEnumerable<Term> Written(Term access) =>
        !Indexed(access).Any()
            ? TermGraph
                .PostOrder([access[0]], part => part.Sort.IsArray)
                .Where(part => part.Op == Op.Store && !IsOpen(part[1]))
                .Select(part => part[1])
            : [];
}

/// <summary>One version of one piece of state, at one depth of indexing.</summary>
sealed record Table(Term Variable, int Rank);

/// <param name="Indices">Where the quantifier's variable takes part in an index.</param>
/// <param name="Equated">What the variable is compared with for equality.</param>
/// <param name="Bounds">What it is compared with for order.</param>
sealed record Pattern(
    ImmutableArray<(Table Table, Term Index)> Indices,
    ImmutableArray<Term> Equated,
    ImmutableArray<Term> Bounds
);
