using RgCheck.Engine.Proving;
using RgCheck.Engine.Reordering;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Barriers;

/// <summary>Reports a type that fails only for want of order: once for each barrier of the cheapest fix, and for each unmet requirement.</summary>
static class MissingBarriers
{
    const string NoFix = "no barrier between statements can order them, so split the statement or use Interlocked";

    /// <param name="onlyRequirements">For a type whose proof fails anyway.</param>
    public static List<Report> Explain(Prover prover, bool onlyRequirements)
    {
        Verdict Decide(IEnumerable<BarrierEdit> edits) => prover.Decide(new(edits), onlyRequirements);
        Verdict written = Decide([]);
        if (written.Holds)
            return [];
        List<(BarrierEdit Edit, int Cost)> candidates = Candidates.For(prover.Plan.Subject, prover.Graph);
        if (new BarrierSearch(candidates, edits => Decide(edits).Holds).Run() is not { } fix)
            return [new(Describe(prover, Decide(candidates.Select(candidate => candidate.Edit)), [], NoFix), [])];

        Violation[] remaining = [.. StaleReads(Decide(fix))];
        List<Finding> findings =
        [
            .. fix.Select(edit => Describe(prover, Decide(fix.Remove(edit)), remaining, Wording.Advice(edit), edit)),
        ];
        // One barrier can serve both the proof and a requirement.
        foreach (
            Violation unmet in RequirementRule
                .Violations(prover.Plan, written.Attempt.Settle().Order!)
                .GroupBy(each => each.Requirement, (_, same) => same.First())
        )
        {
            if (!findings.Any(finding => finding.Clause == unmet.Requirement?.Span))
            {
                BarrierEdit? cure = fix.FirstOrDefault(edit =>
                    RequirementRule
                        .Violations(prover.Plan, Decide(fix.Remove(edit)).Attempt.Settle().Order!)
                        .Any(each => each.Requirement == unmet.Requirement)
                );
                findings.Add(Describe(prover, written with { Violation = unmet }, [], Wording.Advice(cure ?? fix[0])));
            }
        }
        return [.. findings.Select(finding => new Report(finding, fix))];
    }

    public static IEnumerable<Violation> StaleReads(Verdict verdict) =>
        verdict.Attempt.Order is { } order
            ? Staleness.Loads(order).SelectMany(load => StaleReads(order.OfLoad(load), load.Access))
            : [];

    static IEnumerable<Violation> StaleReads(Overtaking overtaking, Access load)
    {
        IEnumerable<Violation> own = overtaking.Overtaken.Select(earlier => new Violation(earlier.Access, load));
        return overtaking.OvertakesCaller ? own.Append(new(null, load)) : own;
    }

    /// <param name="harmless">Reorderings that the proof survives.</param>
    public static Finding Describe(
        Prover prover,
        Verdict verdict,
        Violation[] harmless,
        string? cure,
        BarrierEdit? edit = null
    )
    {
        string advice = cure is null ? "" : "; " + cure;
        Subject subject = prover.Plan.Subject;
        SourceSpan Place(Access? access) =>
            edit is { Placement: Placement.At } ? edit.Span : access?.Span ?? subject.Span;
        if (verdict.Violation is { Requirement: { } requirement } unmet)
            return new(
                Rule.FenceRequirement,
                $"{Wording.Unmet(unmet, requirement)}{advice}",
                (unmet.Later ?? unmet.Earlier)?.Span ?? unmet.Routine?.Span ?? subject.Span,
                requirement.Span
            );
        if (verdict.Violation is { Earlier: { } earlier, Later: { } later })
        {
            string doubt =
                cure is not null
                && verdict.Attempt.Order is { } order
                && order.IsRacy(earlier)
                && order.IsRacy(later)
                && later.Strength != Strength.LockEntry
                    ? ". The proof needs this order even if no execution does: if no other thread touches one of the two meanwhile, say so with [OwnedWhen]"
                    : "";
            return new(
                Rule.MissingBarrier,
                $"{Wording.Overtakes(later, earlier)} under {subject.Model.Name}{advice}{doubt}",
                Place(later)
            );
        }
        // That a read overtakes its own earlier run is seldom what matters.
        Violation[] stale = [.. StaleReads(verdict).OrderBy(read => read.Earlier?.Span == read.Later?.Span)];
        Violation? cause = stale.Except(harmless).FirstOrDefault() ?? stale.FirstOrDefault();
        string effect = verdict.IsUndecided ? "leaves the solver unable to decide" : "breaks";
        return cause is { Earlier: var overtaken, Later: { } load } && verdict.Failed is { } failed
            ? new(
                Rule.MissingBarrier,
                $"{Wording.Overtakes(load, overtaken)}, which {effect} {failed.Claim}{advice}",
                Place(load),
                failed.Failure.Clause ?? failed.Failure.Span
            )
            : new(
                Rule.MissingBarrier,
                $"'{subject.Name}' is not proved under {subject.Model.Name}{advice}",
                edit?.Span ?? subject.Span
            );
    }
}
