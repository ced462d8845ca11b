using RgCheck.Engine.Proving;
using RgCheck.Engine.Reordering;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Barriers;

/// <summary>Tells which barriers a proof needs under its model, by taking each away while the others stay.</summary>
public static class BarrierNeeds
{
    /// <param name="isChosen">Whether the user chose the ordering of the access at a span, and could choose none.</param>
    /// <returns>Null if no barriers make the proof hold.</returns>
    public static ImmutableArray<Need>? Of(
        ProofPlan plan,
        ProverSettings settings,
        Func<SourceSpan, bool> isChosen,
        CancellationToken cancellation
    )
    {
        using var decider = new Decider(settings, plan.Threads, cancellation);
        var prover = new Prover(plan, decider);
        if (
            plan.Findings.Any(finding => finding.Rule != Rule.Assumed)
            || prover.Sequential.Failures(plan.Conditions).Any()
        )
            return null;
        List<Report> missing = MissingBarriers.Explain(prover, onlyRequirements: false);
        ImmutableArray<BarrierEdit> fix = missing.FirstOrDefault()?.Fix ?? [];
        if (prover.Decide(new(fix)) is not { Holds: true } proved)
            return null;
        Violation[] harmless = [.. MissingBarriers.StaleReads(proved)];
        IEnumerable<SourceSpan> written = plan
            .Routines.SelectMany(routine => routine.Events)
            .Select(each =>
                each switch
                {
                    FenceEvent fence => fence.Span,
                    Access { Strength: Strength.Acquire or Strength.Release or Strength.Volatile } access
                        when isChosen(access.Span) => access.Span,
                    _ => null,
                }
            )
            .OfType<SourceSpan>()
            .Distinct();
        return
        [
            .. written.Select(span => new Need(
                span,
                prover.Decide(new(fix, (span, null))) is { Holds: false } without
                    ? MissingBarriers.Describe(prover, without, harmless, null).Message
                    : null,
                IsMissing: false
            )),
            .. missing.Select(report => new Need(report.Finding.Span, report.Finding.Message, IsMissing: true)),
        ];
    }
}

/// <param name="Why">What goes wrong without the barrier; null if nothing does.</param>
public sealed record Need(SourceSpan Span, string? Why, bool IsMissing);
