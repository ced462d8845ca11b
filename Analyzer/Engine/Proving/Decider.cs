using RgCheck.Engine.Solving;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>Asks the solver whether formulas can hold, each only once. Only <see cref="Answer.Unsat"/> proves anything.</summary>
sealed class Decider(ISolver solver, ImmutableArray<Term> threads, uint budget, CancellationToken cancellation)
{
    readonly Dictionary<(Term, bool), Answer> answers = [];

    /// <summary>Whether the first query only approximates the formula, so that its model may be spurious.</summary>
    public static bool CanRefine(Term formula) => formula.HasQuantifier || TermGraph.PostOrder([formula]).Any(part => part.Op == Op.BitAnd);

    /// <param name="refined">Uses more instances of quantifiers and exact bit operations, on a quarter of the budget.</param>
    public Answer Refute(Term formula, bool refined = false)
    {
        cancellation.ThrowIfCancellationRequested();
        if (answers.TryGetValue((formula, refined), out Answer known))
            return known;
        Term query = formula.HasQuantifier ? new Instantiation(threads, refined).Ground(formula) : formula;
        return answers[(formula, refined)] = query.IsConstant ? (query.IsTrue ? Answer.Sat : Answer.Unsat)
            : solver.Check(SmtLib.Query(refined ? ExactBits.Define(query) : query), refined ? budget / 4 : budget, cancellation);
    }
}
