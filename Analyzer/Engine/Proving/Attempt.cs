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
    readonly HashSet<string> used = [];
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

    /// <summary>Drops lemmas until those in use are proved. These are always in use, besides what the reorderings ask about.</summary>
    public Attempt Settle(Func<string, bool> always)
    {
        used.UnionWith(prover.Lemmas.Select(group => group.Key).Where(always));
        while (true)
        {
            HashSet<string> set = Order is null ? [] : Staleness.Literals(prover, Order, literal => Holds(literal, true));
            assignment = new(term => Literals.Is(term) ? Formula.Truth(set.Contains(term.Name) || (Literals.IsInferred(term.Name) && Holds(term.Name, false))) : null);
            string[] failed = [.. prover.Lemmas.Where(group => used.Contains(group.Key) && !dropped.Contains(group.Key) && !group.All(Proves)).Select(group => group.Key)];
            if (failed.Length == 0)
                return this;
            dropped.UnionWith(failed);
            Order = Order is null ? null : Reorderings(Order.Barriers);
        }
    }

    public Answer Refute(Term given, Term goal, bool refine = true) =>
        goal.IsTrue ? Answer.Unsat : prover.Decider.Refute(assignment.Rewrite(Formula.And(given, Formula.Not(goal))), refine);

    public IEnumerable<(Condition Condition, Answer Answer)> Failures(IEnumerable<Condition> conditions) =>
        conditions.Select(condition => (condition, Answer: Refute(condition.Given, condition.Goal))).Where(each => each.Answer != Answer.Unsat);

    Reorderings Reorderings(BarrierSet barriers) => new(prover.Graph, barriers, literal => Holds(literal, false));

    bool Holds(string literal, bool withoutLemma)
    {
        used.Add(literal);
        return prover.Lemmas.Contains(literal) ? !dropped.Contains(literal) : withoutLemma;
    }

    bool Proves(Lemma lemma)
    {
        Answer answer = Refute(lemma.Given, lemma.Goal, refine: false);
        LostALemma |= answer == Answer.Unknown;
        return answer == Answer.Unsat;
    }
}
