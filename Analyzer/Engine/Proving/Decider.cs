using RgCheck.Engine.Solving;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>Asks the solver whether formulas can hold, each only once. Only <see cref="Answer.Unsat"/> proves anything.</summary>
sealed class Decider(ISolver solver, ImmutableArray<Term> threads, uint budget, CancellationToken cancellation)
{
    readonly Dictionary<Term, Answer> answers = [];

    /// <summary>Tries a coarse version of the formula first. A model of that one counts unless the finer one is unsatisfiable.</summary>
    public Answer Refute(Term formula, bool refine = true)
    {
        Answer answer = Check(formula, () => new Instantiation(threads, false).Ground(formula), budget);
        if (answer != Answer.Sat || !refine || !TermGraph.PostOrder([formula]).Any(part => part.Op is Op.ForAll or Op.BitAnd))
            return answer;
        Term key = Formula.And(formula, Term.Variable("refined#", Sort.Bool));
        return Check(key, () => ExactBits.Define(new Instantiation(threads, true).Ground(formula)), budget / 4) == Answer.Unsat ? Answer.Unsat : Answer.Sat;
    }

    Answer Check(Term key, Func<Term> query, uint limit)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!answers.TryGetValue(key, out Answer answer))
        {
            Term formula = query();
            answers[key] = answer = formula.IsConstant ? (formula.IsTrue ? Answer.Sat : Answer.Unsat) : solver.Check(SmtLib.Query(formula), limit, cancellation);
        }
        return answer;
    }
}
