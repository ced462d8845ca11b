using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>One barrier that a fix may add, and the sites of the compiled code that it would change.</summary>
/// <param name="HasSource">If not, as in a package, the span of the edit only tells it from the others.</param>
sealed record Repair(BarrierEdit Edit, int Cost, ImmutableArray<CodeSite> Sites, bool HasSource)
{
    public IEnumerable<SiteBarrier> Barriers =>
        Sites.Select(site => new SiteBarrier(site.Id, Edit.Kind, Edit.Placement));

    public bool Covers(TraceAccess access) => Sites.Any(site => site.Id == access.Place.Site.Id);
}

/// <summary>The cheapest repairs that prevent every failure, each with an execution that fails without it.</summary>
/// <param name="IsConfirmed">False if the search of the repaired code found no failure, but could not finish.</param>
sealed record RepairPlan(ImmutableArray<(Repair Repair, ExecutionFailure Without)> Needs, bool IsConfirmed);
