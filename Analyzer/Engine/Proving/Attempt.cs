using System.Globalization;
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
    readonly bool hasty;
    readonly HashSet<string> dropped;
    Rewriter assignment = new(_ => null);

    /// <param name="barriers">Null for sequential consistency.</param>
    /// <param name="hasty">Makes only a slight effort on lemmas. Most that fail then fail quickly, and most proofs still go through.</param>
    public Attempt(Prover prover, BarrierSet? barriers, IEnumerable<string> knownToFail, bool hasty = false)
    {
        (this.prover, dropped, this.hasty) = (prover, [.. knownToFail], hasty);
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
            assignment = new(term =>
                Literals.Is(term)
                    ? Formula.Truth(set.Contains(term.Name) || (Literals.IsInferred(term.Name) && Holds(term.Name)))
                    : null
            );
            // A lemma that falls takes others with it, so the likeliest to fall go first.
            IEnumerable<Lemma> open = prover.Plan.Lemmas.Where(lemma =>
                (asked.Contains(lemma.Literal) || !Literals.IsAboutAStep(lemma.Literal))
                && !dropped.Contains(lemma.Literal)
            );
            string[] failed = open.GroupBy(lemma =>
                    Literals.IsAboutABound(lemma.Literal) ? 0
                    : Literals.IsAboutCalls(lemma.Literal) ? 2
                    : Literals.IsAboutAStep(lemma.Literal) ? 3
                    : 1
                )
                .OrderBy(tier => tier.Key)
                .Select(tier => Refuted([.. tier]))
                .FirstOrDefault(literals => literals.Length > 0)
                ?? [];
            if (failed.Length == 0)
                return this;
            dropped.UnionWith(failed);
            Order = Order is null ? null : Reorderings(Order.Barriers);
        }
    }

    /// <summary>Whether each formula can hold.</summary>
    public Answer[] Satisfy(IEnumerable<Term> formulas) =>
        prover.Decider.Decide([
            .. formulas.Select(
                (formula, i) =>
                    (Assigned(i.ToString(CultureInfo.InvariantCulture), formula, Formula.False), Effort.Coarse)
            ),
        ]);

    /// <summary>The values of the terms in a state where the condition fails.</summary>
    public string[]? Values(Condition condition, Term[] terms) =>
        prover.Decider.Values(
            Assigned(condition.Section, condition.Given, condition.Goal),
            [.. terms.Select(assignment.Rewrite)]
        );

    /// <summary>It is lazy where that saves much: a finer query is slow when it fails, as most do in a barrier search.</summary>
    public IEnumerable<(Condition Condition, Answer Answer)> Failures(IReadOnlyList<Condition> conditions) =>
        conditions
            .Zip(Decide(conditions, Effort.Coarse), (condition, coarse) =>
                (condition, Answer: Refine(condition, coarse))
            )
            .Where(each => each.Answer != Answer.Unsat);

    string[] Refuted(Lemma[] lemmas)
    {
        Answer[] answers = prover.Decider.Decide([
            .. lemmas.Select(lemma =>
                (
                    Assigned(lemma.Section, lemma.Given, lemma.Goal),
                    hasty || Literals.IsAboutABound(lemma.Literal) ? Effort.Slight : Effort.Coarse
                )
            ),
        ]);
        LostALemma |= answers.Contains(Answer.Unknown);
        return [.. lemmas.Where((_, i) => answers[i] != Answer.Unsat).Select(lemma => lemma.Literal)];
    }

    Answer[] Decide(IEnumerable<Condition> conditions, Effort effort) =>
        prover.Decider.Decide([
            .. conditions.Select(condition => (Assigned(condition.Section, condition.Given, condition.Goal), effort)),
        ]);

    // Reordering does not make the finer query more needed.
    Answer Refine(Condition condition, Answer coarse)
    {
        Term whole = Formula.And(condition.Given, condition.Goal);
        if (
            coarse != Answer.Sat
            || hasty
            || !Decider.CanRefine(whole)
            || (Order is not null && prover.Sequential.Decide([condition], Effort.Coarse)[0] != Answer.Sat)
        )
            return coarse;
        Answer fine = Decide([condition], Effort.Fine)[0];
        return fine == Answer.Unknown && whole.HasQuantifier ? coarse : fine;
    }

    Claim Assigned(string section, Term given, Term goal) =>
        new(section, assignment.Rewrite(given), assignment.Rewrite(goal));

    Reorderings Reorderings(BarrierSet barriers) => new(prover.Graph, barriers, Holds);

    bool Holds(string literal) => prover.Lemmas.Contains(literal) && !dropped.Contains(literal);
}
