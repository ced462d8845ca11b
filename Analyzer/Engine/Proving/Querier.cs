using RgCheck.Engine.Solving;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>Turns batches into queries for one solver, stage by stage. The answers depend on the batch alone.</summary>
sealed class Querier(ProverSettings settings, ImmutableArray<Term> threads, CancellationToken cancellation)
    : IDisposable
{
    const uint ShortTry = 20_000;
    const int FewAtOnce = 16;

    readonly Lazy<ISolver> rented = new(settings.Rent);
    readonly Triggers triggers = new();

    ISolver Solver => rented.Value;

    public Answer[] Decide(Batch batch) =>
        settings.Cache.GetOrAdd((batch.Fingerprint(threads), batch.Effort, settings.Budget), () =>
        {
            Dictionary<Claim, Answer> answers = batch.Claims.ToDictionary(claim => claim, _ => Answer.Sat);
            foreach (Stage stage in Stages(batch))
            {
                Batch open = batch with
                {
                    Claims = batch.Claims.RemoveAll(claim =>
                        answers[claim] == Answer.Unsat
                        || (answers[claim] == Answer.Unknown && batch.Effort != Effort.Fine)
                    ),
                };
                foreach (
                    (Claim claim, Answer answer) in open.Claims.Zip(Decide(open, stage), (claim, answer) =>
                        (claim, answer)
                    )
                )
                    answers[claim] = answer;
            }

            return batch.Claims.Select(claim => answers[claim]).ToArray();
        });

    /// <summary>The terms' values in a model of the last coarse query for a single claim.</summary>
    public string[]? Values(Batch single, Term[] terms) =>
        settings.Cache.GetOrAdd((single.Fingerprint(threads.Concat(terms)), settings.Budget), () =>
        {
            Grounded query = Ground(single, Stages(single).Last());
            Term[] copies =
            [
                .. terms.Select(
                    (term, i) =>
                        Term.Variable(
                            FormattableString.Invariant($"shown {i}"),
                            term.Sort.IsBool ? Sort.Bool : Sort.Unbounded
                        )
                ),
            ];
            string[]? Within(Term bounds)
            {
                var names = new Dictionary<Term, string>();
                string text = SmtLib.Query(
                    Formula.And([query.Facts, query.Failures[0], .. copies.Zip(terms, Formula.Equal), bounds]),
                    names
                );
                Solver.Reset(cancellation);
                return copies.All(names.ContainsKey)
                    ? Solver.Values(text, [.. copies.Select(copy => names[copy])], settings.Budget / 20, cancellation)
                    : null;
            }

            // Small numbers are easier to read.
            return Within(
                Formula.And(copies.Where(copy => !copy.Sort.IsBool).Select(copy => Formula.InRange(copy, new(-2, 9))))
            ) ?? Within(Formula.True);
        });

    public void Dispose()
    {
        if (rented.IsValueCreated)
            Solver.Dispose();
    }

    static IEnumerable<Stage> Stages(Batch batch)
    {
        Term[] parts = [.. batch.Claims.SelectMany(claim => new[] { claim.Given, claim.Goal })];
        if (!parts.Any(part => part.HasQuantifier))
            return [new(Stage.Every, 0)];
        List<Term> terms = TermGraph.PostOrder(parts);
        bool HasEvery(Stage stage) =>
            batch.Marks.IsTrue || Recent(batch, stage).IsSupersetOf(terms.Where(Recency.IsSwitch));
        return Stage
            .For(batch.Effort, terms.Any(Literals.IsOfTokens))
            .Select(stage => HasEvery(stage) ? stage with { States = Stage.Every } : stage)
            .Distinct();
    }

    static HashSet<Term> Recent(Batch batch, Stage stage) =>
        [
            .. Formula
                .Flatten(batch.Marks)
                .Where(Recency.IsMark)
                .Select(Recency.Read)
                .Where(state => state.Age < stage.States)
                .Select(state => state.Switch),
        ];

    // The usual arithmetic solver is either quick or hopeless at division, so there it gets only a short try.
    static bool Divides(Term query) =>
        TermGraph.PostOrder([query]).Any(part => part.Op is Op.Div or Op.Mod or Op.Multiply or Op.Wrap);

    Answer[] Decide(Batch batch, Stage stage)
    {
        cancellation.ThrowIfCancellationRequested();
        Answer Alone(Claim claim) => Decide(batch with { Claims = [claim] }, stage)[0];
        if (batch.Claims.IsEmpty || (batch.Claims.Length > 1 && batch.Effort == Effort.Fine))
            return [.. batch.Claims.Select(Alone)];
        Grounded query = Ground(batch, stage);
        if (query.Failures is [var only])
            return [Solve(Formula.And(query.Facts, only), batch.Effort)];
        if (query.IsCutShort)
            return [.. batch.Claims.Select(Alone)];

        Answer[] answers = [.. query.Failures.Select(_ => Answer.Unsat)];
        int[] open =
        [
            .. Enumerable.Range(0, answers.Length).Where(i => !query.Failures[i].IsFalse && !query.Facts.IsFalse),
        ];
        Term all = Formula.And([
            query.Facts,
            .. open.Select(i => Formula.Implies(SmtLib.Flag(i), query.Failures[i])),
            Formula.Or(open.Select(SmtLib.Flag)),
        ]);
        if (all.IsFalse)
            return answers;
        string text = SmtLib.Query(all);
        Answer[] found = Solver.CheckEach(
            text,
            [.. open.Select(SmtLib.FlagName)],
            FirstTry(settings.Budget, Divides(all), text, open.Length),
            cancellation
        );
        for (int i = 0; i < open.Length; i++)
            answers[open[i]] = found[i];

        // A large batch may be undecided for its size alone, and each query for a part of it repeats all that is given.
        int[] undecided = [.. open.Where(i => answers[i] == Answer.Unknown)];
        foreach (int[] part in undecided.InChunksOf(undecided.Length > FewAtOnce ? FewAtOnce : 1))
        {
            Answer[] again = Decide(batch with { Claims = [.. part.Select(i => batch.Claims[i])] }, stage);
            for (int i = 0; i < part.Length; i++)
                answers[part[i]] = again[i];
        }

        return answers;
    }

    Grounded Ground(Batch batch, Stage stage)
    {
        HashSet<Term> recent = Recent(batch, stage);
        var known = new Rewriter(term =>
            term.Op == Op.Variable && Recency.Is(term)
                ? Formula.Truth(stage.States == Stage.Every || Recency.IsMark(term) || recent.Contains(term))
                : null
        );
        Dictionary<Term, List<Term>> givens = batch
            .Claims.Select(claim => claim.Given)
            .Distinct()
            .ToDictionary(given => given, given => Formula.Flatten(known.Rewrite(given)));
        List<Term> common = givens.Values.Aggregate((a, b) => [.. a.Intersect(b)]);
        HashSet<Term> shared = [.. common];
        Grounded query = new Instantiation(triggers, threads, stage).Ground(
            Formula.And(common),
            [
                .. batch.Claims.Select(claim =>
                    (Formula.And(givens[claim.Given].Where(fact => !shared.Contains(fact))), known.Rewrite(claim.Goal))
                ),
            ]
        );
        var reads = new Reads();
        return stage.Flat
            ? query with
            {
                Facts = reads.Resolve(query.Facts),
                Failures = [.. query.Failures.Select(reads.Resolve)],
            }
            : query;
    }

    static uint FirstTry(uint allowed, bool divides, string text, int goals) =>
        Math.Min(allowed / 4, divides ? (uint)((ShortTry * goals) + (16 * text.Length)) : uint.MaxValue);

    // Earlier queries sway what one costs, so the try that may end undecided is made by a solver that has seen none.
    Answer Solve(Term query, Effort effort)
    {
        if (query.IsConstant)
            return query.IsTrue ? Answer.Sat : Answer.Unsat;
        (query, uint allowed) =
            effort == Effort.Fine ? (ExactBits.Define(query), settings.Budget / 4) : (query, settings.Budget);
        (string text, bool divides) = (SmtLib.Query(query), Divides(query));
        if (Solver.Check(text, FirstTry(allowed, divides, text, 1), cancellation) is not Answer.Unknown and var answer)
            return answer;
        Solver.Reset(cancellation);
        return Solver.Check(text, allowed, cancellation, divides);
    }
}
