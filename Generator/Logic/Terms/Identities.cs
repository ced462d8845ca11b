namespace RgCheck.Logic.Terms;

/// <summary>
/// Finds the integers of a formula that are only copied and compared for equality, as most addresses are. The solver is
/// far quicker if it does not know that they are numbers, and what it refutes without knowing so is refuted.
/// A value has one slot. An array has that of its elements, and one more for each level of indices.
/// </summary>
sealed class Identities
{
    // Counting the values of a small range may matter.
    const int FewValues = 256;

    readonly Dictionary<Term, int> firstSlots = [];
    readonly List<int> parents = [Numbers];

    public Identities(List<Term> terms)
    {
        foreach (Term term in terms.Where(term => !term.IsConstant))
        {
            firstSlots[term] = parents.Count;
            parents.AddRange(Enumerable.Range(parents.Count, term.Sort.Rank + 1).ToList());
            Relate(term);
        }
    }

    static int Numbers => 0;

    /// <param name="level">0 for the value or the elements; otherwise the rank of the array that the index is for.</param>
    public bool IsIdentity(Term term, int level = 0) =>
        (level > 0 || !term.Sort.IsBool) && ClassOf(term, level) != Find(Numbers);

    public int ClassOf(Term term, int level = 0) => Find(firstSlots[term] + level);

    /// <summary>The slot that an argument shares, which decides what a constant there is. Null where it is a number or a truth value.</summary>
    public static (Term Term, int Level)? Beside(Term term, int argument) =>
        (term.Op, argument) switch
        {
            (Op.Equal, _) => (term[1 - argument], 0),
            (Op.Ite, > 0) or (Op.Store, not 1) or (Op.Fill, _) => (term, 0),
            (Op.Select, 0) => (term, 0),
            (Op.Select or Op.Store, 1) => (term[0], term[0].Sort.Rank),
            _ => null,
        };

    void Relate(Term term)
    {
        if (
            term.Op is not (Op.Variable or Op.Ite or Op.Select or Op.Store or Op.Fill)
            || (term.Op is Op.Variable or Op.Select && term.Range?.Size <= FewValues)
        )
            Unite(firstSlots[term], Numbers);
        for (int i = 0; i < term.Arguments.Length && term.Op != Op.ForAll; i++)
        {
            if (term[i].IsConstant)
                continue;
            if (Beside(term, i) is not var (other, level))
                Unite(firstSlots[term[i]], Numbers);
            else if (!other.IsConstant)
            {
                for (int rank = 0; rank <= Math.Min(term[i].Sort.Rank, other.Sort.Rank); rank++)
                    Unite(firstSlots[term[i]] + rank, firstSlots[other] + level + rank);
            }
        }
    }

    void Unite(int a, int b) => parents[Find(a)] = Find(b);

    int Find(int slot)
    {
        while (parents[slot] != slot)
            slot = parents[slot] = parents[parents[slot]];
        return slot;
    }
}
