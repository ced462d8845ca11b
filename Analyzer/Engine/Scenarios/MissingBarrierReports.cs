using RgCheck.Engine.Barriers;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>Reports a scenario that fails only for want of order: one RG2001 for each barrier of the cheapest fix.</summary>
sealed class MissingBarrierReports(Scenario scenario, ISourceMap sources)
{
    const string NoFix = "RgCheck found no barriers that prevent it";
    const string Unconfirmed = ". The search with the barriers in place did not finish, so more may be needed";

    readonly Places places = new(scenario, sources);

    /// <param name="plan">Null if no fix was found.</param>
    public ImmutableArray<Report> For(ExecutionFailure asWritten, RepairPlan? plan)
    {
        if (plan is null)
            return [Describe(asWritten, repair: null, caveat: "")];

        ImmutableArray<BarrierEdit> fix =
        [
            .. plan.Needs.Where(need => need.Repair.HasSource).Select(need => need.Repair.Edit),
        ];
        string caveat = plan.IsConfirmed ? "" : Unconfirmed;
        return
        [
            .. plan.Needs.Select(need =>
                Describe(need.Without, need.Repair, caveat) with
                {
                    Fix = need.Repair.HasSource ? fix : [],
                }
            ),
        ];
    }

    Report Describe(ExecutionFailure failure, Repair? repair, string caveat)
    {
        TraceEvent? cause = Cause(failure, repair);
        SourceSpan? failing = places.SpanOf(failure);
        SourceSpan span = places.FirstReportable(PlaceOf(repair, cause), places.SpanOf(cause?.Access.Place), failing);
        var narrator = new Narrator(places, span);

        string reordering = cause is { Overtaken: { } earlier }
            ? $"{narrator.Name(cause.Access)} may run before {narrator.Name(earlier)} ({narrator.Where(earlier.Place)})"
            : "accesses may be reordered";
        string effect = $"and then in {scenario.Name} {narrator.Sentence(failure)}";
        string advice = repair is null ? NoFix : Advice(repair, narrator);
        string message = $"{reordering} under {scenario.Request.Model.Name}, {effect}; {advice}{caveat}";

        ImmutableArray<Step> steps =
        [
            .. TraceSteps.Of(failure.Trace, narrator),
            .. TraceSteps.Ending(failure, narrator),
        ];
        return new(new Finding(Rule.MissingBarrier, message, span, failing), [], steps);
    }

    /// <summary>The reordering to name: one that the repair prevents, and of those one between the user's own accesses.</summary>
    TraceEvent? Cause(ExecutionFailure failure, Repair? repair)
    {
        static int InLibraries(TraceEvent step) =>
            new[] { step.Access, step.Overtaken! }.Count(access => Places.IsInLibrary(access.Place));

        return failure
            .Trace.Where(step => step.Overtaken is not null)
            .OrderByDescending(step => repair is not null && Prevents(repair, step))
            .ThenBy(InLibraries)
            .FirstOrDefault();
    }

    bool Prevents(Repair repair, TraceEvent step)
    {
        TraceAccess held = AccessHeldBy(repair, step);
        if (repair.Edit.Placement == Placement.At || !repair.HasSource)
            return repair.Covers(held);
        return places.SpanOf(held.Place) is { } span && repair.Edit.Span.Contains(span);
    }

    /// <summary>A release, or a fence before a statement, belongs to the later access. The others belong to the earlier.</summary>
    static TraceAccess AccessHeldBy(Repair repair, TraceEvent step)
    {
        bool releases = repair.Edit.Kind is BarrierKind.VolatileWrite or BarrierKind.ReleaseOrdering;
        return releases || repair.Edit.Placement == Placement.Before ? step.Access : step.Overtaken!;
    }

    /// <summary>The access to rewrite, or the user's call of the library that lacks the barrier.</summary>
    SourceSpan? PlaceOf(Repair? repair, TraceEvent? cause) =>
        repair switch
        {
            { HasSource: false } when cause is not null => places.SpanOf(AccessHeldBy(repair, cause).Place),
            { HasSource: true, Edit.Placement: Placement.At } => repair.Edit.Span,
            _ => null,
        };

    string Advice(Repair repair, Narrator narrator)
    {
        if (!repair.HasSource)
            return AdviceWithoutSource(repair);

        string advice = Wording.Advice(repair.Edit, narrator.Line(repair.Edit.Span));
        return sources.IsInBuiltProject(repair.Edit.Span) ? $"{advice} ('rgcheck fix' can make the edit)" : advice;
    }

    static string AdviceWithoutSource(Repair repair)
    {
        CodeSite site = repair.Sites[0];
        string access = site.Kind switch
        {
            SiteKind.Read => "read of",
            SiteKind.Write => "write to",
            _ => "update of",
        };
        string variable = site.Member switch
        {
            CodeSite.Element => "an array element",
            CodeSite.Indirect => "a variable that it has by reference",
            _ => $"'{site.Member}'",
        };
        string position = repair.Edit.Placement == Placement.At ? "for" : "after";
        string barrier = Wording.Name(repair.Edit.Kind);
        return $"'{site.Method}' in {site.Assembly} needs {barrier} {position} its {access} {variable}";
    }
}
