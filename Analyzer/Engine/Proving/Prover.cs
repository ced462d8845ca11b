using RgCheck.Engine.Reordering;
using RgCheck.Engine.Solving;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>Decides a plan under its model, with any barriers added or weakened.</summary>
sealed class Prover(ProofPlan plan, Decider decider)
{
    readonly List<Condition> suspects = [];
    readonly Dictionary<string, SortedSet<int>> transitive = [];
    readonly bool guessesOwners = plan.Lemmas.Any(lemma => Literals.IsAboutAnOwner(lemma.Literal));
    Attempt? sequential;

    public ProofPlan Plan => plan;

    public Decider Decider => decider;

    public ThreadGraph Graph { get; } = new(plan);

    public ILookup<string, Lemma> Lemmas { get; } = plan.Lemmas.ToLookup(lemma => lemma.Literal);

    /// <summary>A lemma that fails here fails under every weaker model, so later attempts start without it.</summary>
    public Attempt Sequential => sequential ??= new Attempt(this, null, []).Settle();

    /// <summary>Decides the plan as it is written, where a proof is the likely outcome.</summary>
    public Verdict Decide() =>
        Decide(BarrierSet.AsWritten, hasty: true) is { Holds: true } quick ? quick : Decide(BarrierSet.AsWritten);

    public Verdict Decide(BarrierSet barriers, bool onlyRequirements = false, bool hasty = false)
    {
        var attempt = new Attempt(this, plan.Subject.Model.IsWeak ? barriers : null, sequential?.Dropped ?? [], hasty);
        Violation? Violated() =>
            attempt.Order is { } order
                ? (onlyRequirements ? [] : AccessRules.Violations(order))
                    .Concat(RequirementRule.Violations(plan, order))
                    .FirstOrDefault()
                : null;

        // More lemmas only mean fewer violations, so one that shows with all of them needs no solver. Owning a location is
        // the exception: an owned load must be ordered where a racy one may be stale.
        if (!guessesOwners && Violated() is { } certain)
            return new(attempt, certain);
        attempt.Settle();
        if (Violated() is { } violation)
            return new(attempt, violation);
        if (
            onlyRequirements
            || new IReadOnlyList<Condition>[] { suspects, plan.Conditions }
                .SelectMany(attempt.Failures)
                .FirstOrDefault()
                is not
                ({ } failed, var answer)
        )
            return new(attempt);
        if (!suspects.Contains(failed))
            suspects.Add(failed);
        return new(attempt, Failed: failed, IsUndecided: answer == Answer.Unknown);
    }

    /// <summary>The largest set of these parts of the rely that is transitive by itself.</summary>
    public IReadOnlyCollection<int> Transitive(IEnumerable<int> parts)
    {
        var chosen = new SortedSet<int>(parts);
        string key = string.Join(" ", chosen);
        if (transitive.TryGetValue(key, out SortedSet<int>? known))
            return known;
        // The whole rely is transitive by a condition of its own.
        while (chosen.Count < plan.Transitivity.Length)
        {
            var names = new HashSet<string>(chosen.Select(Literals.Chosen));
            var assignment = new Rewriter(term => Literals.Is(term) ? Formula.Truth(names.Contains(term.Name)) : null);
            int[] tried = [.. chosen];
            Answer[] answers = decider.Decide([
                .. tried.Select(part =>
                    (
                        new Claim(
                            "",
                            assignment.Rewrite(plan.Transitivity[part].Given),
                            assignment.Rewrite(plan.Transitivity[part].Goal)
                        ),
                        Effort.Coarse
                    )
                ),
            ]);
            if (answers.All(answer => answer == Answer.Unsat))
                break;
            chosen.ExceptWith(tried.Where((_, i) => answers[i] != Answer.Unsat));
        }
        return transitive[key] = chosen;
    }
}

/// <summary>The first reason found why an attempt fails, if there is one.</summary>
sealed record Verdict(Attempt Attempt, Violation? Violation = null, Condition? Failed = null, bool IsUndecided = false)
{
    public bool Holds => Violation is null && Failed is null;
}
