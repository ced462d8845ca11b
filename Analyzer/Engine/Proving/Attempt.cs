using RgCheck.Engine.Reordering;
using RgCheck.Engine.Solving;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>
/// One try at the proof, with given barriers. It starts from every lemma that is not known to fail, and drops those
/// that it cannot prove until the rest prove each other. That is sound by induction on time, because a lemma about a
/// step assumes only lemmas about earlier ones.
/// </summary>
sealed class Attempt
{
    readonly Prover prover;
    readonly HashSet<string> dropped;
    Rewriter assignment = new(_ => null);

    /// <param name="barriers">Null for sequential consistency.</param>
    public Attempt(Prover prover, BarrierSet? barriers, IEnumerable<string> knownToFail)
    {
        (this.prover, dropped) = (prover, [.. knownToFail]);
        Order = barriers is null ? null : Reorderings(barriers);
    }

    /// <summary>What may overtake what, given the lemmas that are left.</summary>
    public Reorderings? Order { get; private set; }

    public IReadOnlyCollection<string> Dropped => dropped;

    /// <summary>Whether the solver left a lemma undecided, which may be why a condition fails.</summary>
    public bool LostALemma { get; private set; }

    /// <summary>Drops lemmas until the rest are proved. Those about steps are many, so only the ones that a stale load asks for count.</summary>
    public Attempt Settle()
    {
        while (true)
        {
            HashSet<string> asked = [];
            bool Keeps(string literal)
            {
                asked.Add(literal);
                return !dropped.Contains(literal);
            }
            HashSet<string> set = Order is null ? [] : Staleness.Literals(prover, Order, Keeps);
            assignment = new(term => Literals.Is(term) ? Formula.Truth(set.Contains(term.Name) || (Literals.IsInferred(term.Name) && Holds(term.Name))) : null);
            string[] failed = [.. prover.Lemmas.Where(group => (asked.Contains(group.Key) || !Literals.IsAboutAStep(group.Key))
                && !dropped.Contains(group.Key) && !group.All(Proves)).Select(group => group.Key)];
            if (failed.Length == 0)
                return this;
            dropped.UnionWith(failed);
            Order = Order is null ? null : Reorderings(Order.Barriers);
        }
    }

    public Answer Refute(Term given, Term goal, bool refined = false) =>
        goal.IsTrue ? Answer.Unsat : prover.Decider.Refute(assignment.Rewrite(Formula.And(given, Formula.Not(goal))), refined);

    /// <summary>The values of the terms in a state where the condition fails.</summary>
    public string[]? Values(Condition condition, Term[] terms) => prover.Decider.Values(assignment.Rewrite(Formula.And(condition.Given, Formula.Not(condition.Goal))), [.. terms.Select(assignment.Rewrite)]);

    public IEnumerable<(Condition Condition, Answer Answer)> Failures(IEnumerable<Condition> conditions) =>
        conditions.Select(condition => (condition, Answer: Decide(condition))).Where(each => each.Answer != Answer.Unsat);

    // The finer query is slow when it fails, as most do in a barrier search. Reordering does not make it more needed.
    Answer Decide(Condition condition)
    {
        Answer coarse = Refute(condition.Given, condition.Goal);
        Term whole = Formula.And(condition.Given, condition.Goal);
        if (coarse != Answer.Sat || !Decider.CanRefine(whole) || (Order is not null && prover.Sequential.Refute(condition.Given, condition.Goal) != Answer.Sat))
            return coarse;
        Answer fine = Refute(condition.Given, condition.Goal, refined: true);
        return fine == Answer.Unknown && whole.HasQuantifier ? coarse : fine;
    }

    Reorderings Reorderings(BarrierSet barriers) => new(prover.Graph, barriers, Holds);

    bool Holds(string literal) => prover.Lemmas.Contains(literal) && !dropped.Contains(literal);

    bool Proves(Lemma lemma)
    {
        Answer answer = Refute(lemma.Given, lemma.Goal);
        LostALemma |= answer == Answer.Unknown;
        return answer == Answer.Unsat;
    }
}
