using RgCheck.Engine.Barriers;
using RgCheck.Engine.Exploring;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Reordering;
using RgCheck.Engine.Solving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;

namespace RgCheck.Engine;

/// <summary>From a plan to its diagnostics. A verified type gets either errors or one RG0007, never neither.</summary>
public static class Verifier
{
    /// <summary>From the text that the generator wrote. A proof is remembered whole, so an editor that asks again costs next to nothing.</summary>
    public static ImmutableArray<Report> Verify(
        string conditions,
        ProverSettings settings,
        Func<CheckedType?> program,
        CancellationToken cancellation
    )
    {
        using var hash = System.Security.Cryptography.SHA256.Create();
        return settings.Cache.GetOrAdd(
            (Convert.ToBase64String(hash.ComputeHash(System.Text.Encoding.UTF8.GetBytes(conditions))), settings.Budget),
            () =>
            {
                if (conditions.Contains("(Condition "))
                    settings.Warm();
                return Verify(PlanReader.Read(conditions), settings, cancellation, program);
            },
            keeps: reports => reports.Any(report => report.Finding.Rule == Rule.Proved)
        );
    }

    /// <param name="program">The type in the program model, with which a failed proof is explained.</param>
    public static ImmutableArray<Report> Verify(
        ProofPlan plan,
        ProverSettings settings,
        CancellationToken cancellation,
        Func<CheckedType?>? program = null
    )
    {
        if (plan.Findings.Any(finding => finding.Rule != Rule.Assumed))
            return [.. Plain(plan.Findings)];
        try
        {
            using var decider = new Decider(settings, plan.Threads, cancellation);
            var prover = new Prover(plan, decider);
            string? Unruled(Report report) =>
                prover
                    .Sequential.Failures([.. plan.Conditions.Where(condition => condition.Failure == report.Finding)])
                    .FirstOrDefault()
                    .Condition
                    is { } failed
                    ? Witnesses.Describe(prover.Sequential, failed)
                    : null;
            program ??= () => null;
            List<Report> reports = [.. Discharge(prover, settings.Budget)];
            bool isProved = reports.Exists(report => report.Finding.Rule == Rule.Proved);
            if (isProved && EmptyProofs.WarningFor(plan, program) is { } warning)
                reports.Add(new(warning, []));

            return [.. Plain(plan.Findings), .. Explanations.Add(reports, program, Unruled, cancellation)];
        }
        catch (SolverException failure)
        {
            return
            [
                .. Plain([
                    new(
                        Rule.SolverFailed,
                        $"'{plan.Subject.Name}' is not checked: {failure.Message}",
                        plan.Subject.Span
                    ),
                ]),
            ];
        }
        catch (LimitException limit)
        {
            return
            [
                .. Plain([
                    new(
                        Rule.Undecided,
                        $"'{plan.Subject.Name}' is undecided, because {limit.Message}",
                        plan.Subject.Span
                    ),
                ]),
            ];
        }
    }

    static IEnumerable<Report> Plain(IEnumerable<Finding> findings) =>
        findings.Distinct().Select(finding => new Report(finding, []));

    static IEnumerable<Report> Discharge(Prover prover, uint budget)
    {
        ProofPlan plan = prover.Plan;
        Finding Undecided(Finding at, string what) =>
            at with
            {
                Rule = Rule.Undecided,
                Message =
                    $"the solver could not decide {what} within its budget of {budget}; raise RgCheckBudget, or simplify the arithmetic",
            };

        Verdict verdict = prover.Decide();
        if (!verdict.Holds)
        {
            // A wait seldom ends in code that is not even safe, and saying so would bury the cause.
            List<Finding> failures = plan.Conditions.GroupBy(condition => condition.Failure.Rule == Rule.WaitsForEver)
                .OrderBy(kind => kind.Key)
                .Select(kind =>
                    prover
                        .Sequential.Failures([.. kind])
                        .Select(each =>
                            each.Answer == Answer.Unknown
                                ? Undecided(each.Condition.Failure, each.Condition.Claim)
                                : each.Condition.Failure
                        )
                        .ToList()
                )
                .FirstOrDefault(found => found.Count > 0)
                ?? [];
            if (failures.Count == 0 && verdict is { IsUndecided: true, Failed: { } open })
                failures.Add(Undecided(open.Failure, open.Claim));
            else if (
                failures.Count > 0
                && prover.Sequential.LostALemma
                && failures.All(failure => failure.Rule != Rule.Undecided)
            )
                failures.Add(Undecided(failures[0], "a fact that this proof may need"));
            List<Report> reports =
            [
                .. Plain(failures),
                .. MissingBarriers.Explain(prover, onlyRequirements: failures.Count > 0),
            ];
            return reports.Count > 0
                ? reports
                : Plain([Undecided(new(Rule.Undecided, "", plan.Subject.Span), $"'{plan.Subject.Name}'")]);
        }

        // A cover that fails inside a method that is already vacuous has nothing before it, so it is not reported.
        List<Finding> vacuous = [];
        foreach (
            (Cover cover, Answer after) in plan.Covers.Zip(
                verdict.Attempt.Satisfy(plan.Covers.Select(cover => cover.After)),
                (cover, after) => (cover, after)
            )
        )
        {
            if (after == Answer.Unknown)
                vacuous.Add(Undecided(cover.Failure, "whether the assumptions here can hold"));
            else if (after == Answer.Unsat && verdict.Attempt.Satisfy([cover.Before])[0] != Answer.Unsat)
                vacuous.Add(cover.Failure);
        }
        if (vacuous.Count > 0 || !plan.Subject.IsVerified)
            return Plain(vacuous);
        return Plain([
            .. plan.Subject.Model.IsWeak ? StrongBarriers.Find(prover) : [],
            new(Rule.Proved, Summary(plan), plan.Subject.Span),
        ]);
    }

    static string Summary(ProofPlan plan)
    {
        static string Count(int number, string noun) => $"{number} {noun}{(number == 1 ? "" : "s")}";
        string threads = plan.Subject.Threads is { } count ? Count(count, "thread") : "any number of threads";
        string assumed = plan.Findings.IsEmpty ? "" : ", " + Count(plan.Findings.Length, "assumption");
        return $"{plan.Subject.Name}: proved under {plan.Subject.Model.Name} for {threads} ({Count(plan.Conditions.Length, "condition")}{assumed}){plan.Subject.Progress}";
    }
}
