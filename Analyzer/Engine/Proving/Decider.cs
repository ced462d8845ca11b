using RgCheck.Engine.Solving;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>
/// Decides claims, each only once. Only <see cref="Answer.Unsat"/> proves one. Claims about the same step share most of
/// what is given, so they go to the solver together.
/// </summary>
sealed class Decider(ProverSettings settings, ImmutableArray<Term> threads, CancellationToken cancellation)
    : IDisposable
{
    const int MostAtOnce = 64;

    readonly Dictionary<(Claim, Effort), Answer> answers = [];
    readonly Workers<Querier> workers = new(() => new(settings, threads, cancellation));

    /// <summary>Whether the first queries only approximate the formula, so that their model may be spurious.</summary>
    public static bool CanRefine(Term formula) =>
        formula.HasQuantifier || TermGraph.PostOrder([formula]).Any(part => part.Op == Op.BitAnd);

    public Answer[] Decide(IReadOnlyList<(Claim Claim, Effort Effort)> asked)
    {
        cancellation.ThrowIfCancellationRequested();
        asked =
        [
            .. asked.Select(each =>
                each.Effort == Effort.Coarse && IsSettledBySlight(each.Claim) ? (each.Claim, Effort.Slight) : each
            ),
        ];
        IEnumerable<Batch> batches = asked
            .Distinct()
            .Where(each => !IsTrivial(each.Claim) && !answers.ContainsKey(each))
            .GroupBy(each => (each.Effort, each.Claim.Section, Marks: MarksOf(each.Claim.Given)), each => each.Claim)
            .SelectMany(group =>
                group.InChunksOf(MostAtOnce).Select(claims => new Batch([.. claims], group.Key.Marks, group.Key.Effort))
            );
        // Later steps have more behind them, and the long jobs should not be the last.
        workers.Run(batches.Reverse(), (querier, batch) =>
        {
            Answer[] found = querier.Decide(batch);
            lock (answers)
            {
                for (int i = 0; i < found.Length; i++)
                    answers[(batch.Claims[i], batch.Effort)] = found[i];
            }
        });
        return [.. asked.Select(each => IsTrivial(each.Claim) ? Answer.Unsat : answers[each])];
    }

    /// <summary>The terms' values where the claim fails; null if the solver gives none.</summary>
    public string[]? Values(Claim claim, Term[] terms)
    {
        string[]? values = null;
        workers.Run([claim], (querier, _) =>
            values = querier.Values(new([claim], MarksOf(claim.Given), Effort.Coarse), terms)
        );
        return values;
    }

    public void Dispose() => workers.Dispose();

    bool IsSettledBySlight(Claim claim) =>
        !(claim.Given.HasQuantifier || claim.Goal.HasQuantifier)
        || (answers.TryGetValue((claim, Effort.Slight), out Answer slight) && slight == Answer.Unsat);

    static bool IsTrivial(Claim claim) => claim.Goal.IsTrue || claim.Given.IsFalse;

    // A path puts its marks at the top, and a rule may add one conjunction around that.
    static Term MarksOf(Term given) =>
        Formula.And(
            given.Arguments.Concat(given.Arguments.Take(1).SelectMany(part => part.Arguments)).Where(Recency.IsMark)
        );
}

/// <summary>Claims that are decided together.</summary>
/// <param name="Marks">The conjunction of their marks; see <see cref="Recency"/>.</param>
sealed record Batch(ImmutableArray<Claim> Claims, Term Marks, Effort Effort)
{
    /// <summary>The same for two batches just if they ask the same.</summary>
    public (ulong, ulong) Fingerprint(IEnumerable<Term> more) =>
        Term.FingerprintOf(Claims.SelectMany(claim => new[] { claim.Given, claim.Goal }).Concat(more));
}
