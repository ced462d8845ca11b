using RgCheck.Engine.Barriers;
using RgCheck.Engine.Reordering;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>The kinds of barrier that can help at a site under a model. A source map keeps those that it can write.</summary>
public static class UsefulBarriers
{
    /// <summary>The ways to make an access stronger.</summary>
    public static BarrierKind[] Upgrades(BarrierSite site, MemoryRules model)
    {
        if (model.KeepsOtherPairs || !site.IsScalar || AccessAt(site.Site) is not { } kind)
            return [];
        return BarrierSet.Upgrades(kind, site.Strength == Strength.Plain ? Strength.Upgradable : site.Strength);
    }

    public static BarrierKind[] Fences(MemoryRules model, bool hasOneWayBarriers) =>
        Candidates.Fences(model, hasOneWayBarriers);

    /// <summary>Null if the site is no access.</summary>
    internal static AccessKind? AccessAt(CodeSite site) =>
        site.Kind switch
        {
            SiteKind.Read => AccessKind.Read,
            SiteKind.Write => AccessKind.Write,
            SiteKind.Update => AccessKind.Update,
            _ => null,
        };
}
