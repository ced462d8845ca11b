using RgCheck.Engine.Barriers;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>The repairs that a fix can choose from, each once, however many sites it covers.</summary>
static class RepairCandidates
{
    /// <summary>More than any edit of the source costs: the user can make that one today.</summary>
    const int CostOfNoSource = 100_000;

    public static ImmutableArray<Repair> For(ImmutableArray<BarrierSite> sites, MemoryRules model, ISourceMap sources)
    {
        List<(BarrierEdit Edit, BarrierSite Site, bool HasSource)> offers = [];
        foreach (BarrierSite site in sites)
        {
            ImmutableArray<BarrierEdit>? inSource = sources.EditsAt(site, model);
            foreach (BarrierEdit edit in inSource ?? EditsOfCompiledCode(site, model))
                offers.Add((edit, site, inSource is not null));
        }

        return
        [
            .. offers
                .GroupBy(offer => (offer.Edit, offer.HasSource), offer => offer.Site)
                .Select(same => Merge(same.Key.Edit, [.. same], same.Key.HasSource))
                .OrderBy(repair => repair.Edit.Placement != Placement.At),
        ];
    }

    static Repair Merge(BarrierEdit edit, BarrierSite[] sites, bool hasSource)
    {
        int cost = Candidates.Cost(edit, inLoop: sites.Any(site => site.IsInLoop));
        ImmutableArray<CodeSite> covered = [.. sites.Select(site => site.Site).Distinct()];
        return new(edit, hasSource ? cost : CostOfNoSource + cost, covered, hasSource);
    }

    static ImmutableArray<BarrierEdit> EditsOfCompiledCode(BarrierSite site, MemoryRules model)
    {
        if (UsefulBarriers.AccessAt(site.Site) is null)
            return [];

        var span = new SourceSpan(File: "", Start: site.Site.Id, Length: 0, Line: 0);
        return
        [
            .. UsefulBarriers.Upgrades(site, model).Select(kind => new BarrierEdit(kind, Placement.At, span)),
            new(BarrierKind.FullFence, Placement.After, span),
        ];
    }
}
