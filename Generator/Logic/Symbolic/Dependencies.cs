using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// Which loads a value depends on. Leaving one out only asks for more barriers, so each answer errs that way.
/// Where a compiler stands between the source and the processor, only what it cannot remove counts: the loaded value
/// itself, shifted by a constant or compared with one.
/// </summary>
sealed class Dependencies(MemoryRules model)
{
    readonly Dictionary<Term, int> loads = [];

    public void Loaded(Term variable, int load) => loads[variable] = load;

    public ImmutableArray<int> OfValue(Term value) => model.TakesCodeAsWritten ? AsWritten(value) : OneToOne(value);

    public ImmutableArray<int> OfIndex(Term? index) =>
        index is not null && model.TakesCodeAsWritten ? AsWritten(index) : [];

    /// <summary>The load that gave a reference or a pointer, on every model.</summary>
    public ImmutableArray<int> OfAddress(Term address) =>
        address.Op switch
        {
            // A compiler may cancel the pointer against an offset that is made from it.
            Op.Wrap or Op.Add when address[0].Range?.Size >= DataType.Word.Range.High =>
            [
                .. OfAddress(address[0]).Except(Mentioned(address[1])),
            ],
            Op.Variable => OneToOne(address),
            _ => [],
        };

    public ImmutableArray<int> OfCondition(Term condition) =>
        model.TakesCodeAsWritten
            ? AsWritten(condition)
            : condition switch
            {
                { Op: Op.Not } => OfCondition(condition[0]),
                { Op: Op.Equal or Op.AtMost, Arguments: [{ Op: Op.Variable } loaded, { IsConstant: true }] } =>
                    OneToOne(loaded),
                { Op: Op.Equal or Op.AtMost, Arguments: [{ IsConstant: true }, { Op: Op.Variable } loaded] } =>
                    OneToOne(loaded),
                _ => OneToOne(condition),
            };

    public ImmutableArray<int> Mentioned(Term term) =>
        loads.Count == 0 ? [] : [.. term.Variables().SelectMany(variable => OneToOne(variable))];

    ImmutableArray<int> OneToOne(Term term) =>
        term switch
        {
            { Op: Op.Variable } => loads.TryGetValue(term, out int load) ? [load] : [],
            { Op: Op.Not } => OneToOne(term[0]),
            { Op: Op.Wrap } when term[0].Range?.Size <= term.Range?.Size => OneToOne(term[0]),
            { Op: Op.Add or Op.Subtract, Arguments: [var a, var b] } when a.IsConstant || b.IsConstant => OneToOne(
                a.IsConstant ? b : a
            ),
            _ => [],
        };

    // A join of paths depends only on what every side depends on.
    ImmutableArray<int> AsWritten(Term root)
    {
        var found = new Dictionary<Term, ImmutableHashSet<int>>();
        foreach (Term term in TermGraph.PostOrder([root]))
        {
            found[term] = term.Op switch
            {
                Op.Variable or Op.Constant => [.. OneToOne(term)],
                Op.Ite => found[term[1]].Intersect(found[term[2]]),
                Op.And or Op.Or => term.Arguments.Select(part => found[part]).Aggregate((a, b) => a.Intersect(b)),
                Op.Select or Op.Store or Op.Fill or Op.ForAll => [],
                _ => [.. term.Arguments.SelectMany(part => found[part])],
            };
        }
        return [.. found[root].OrderBy(load => load)];
    }
}
