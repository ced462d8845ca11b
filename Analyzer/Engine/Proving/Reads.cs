using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>
/// Turns each read of a written or joined array into a case split over reads of the original arrays. Where many tables
/// are written at a few nodes, the solver does far better with that than with its theory of arrays.
/// </summary>
sealed class Reads
{
    const int DeepestWrite = 200;

    readonly Dictionary<(Term Array, Term Index), Term> known = [];
    readonly Rewriter rewriter;

    public Reads() => rewriter = new(_ => null, term => term.Op == Op.Select ? Read(term[0], term[1], 0) : term);

    public Term Resolve(Term formula) => rewriter.Rewrite(formula);

    Term Read(Term array, Term index, int depth) =>
        array.Op is not (Op.Store or Op.Ite) || depth > DeepestWrite ? Formula.Select(array, index)
        : known.TryGetValue((array, index), out Term? value) ? value
        : known[(array, index)] =
            array.Op == Op.Ite
                ? Formula.Ite(array[0], Read(array[1], index, depth + 1), Read(array[2], index, depth + 1))
                : Formula.Ite(Formula.Equal(array[1], index), array[2], Read(array[0], index, depth + 1));
}
