using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>How one search runs the code.</summary>
/// <param name="Barriers">The order that a fix would add, by the ids of the sites.</param>
sealed record Setup(MemoryRules Model, ILookup<int, SiteBarrier> Barriers)
{
    /// <summary>
    /// Whether the assertions in the code under test are evaluated. They are not in the program that ships, so the search
    /// that speaks for that program leaves them out.
    /// </summary>
    public bool ChecksInnerAssertions { get; init; }

    public bool HasBarriers => Barriers.Count > 0;

    public static Setup AsWritten(MemoryRules model) =>
        new(model, Array.Empty<SiteBarrier>().ToLookup(barrier => barrier.Site));

    public IEnumerable<BarrierKind> BarriersAt(Site site, Placement placement) =>
        Barriers[site.Id].Where(barrier => barrier.Placement == placement).Select(barrier => barrier.Kind);

    public Strength StrengthOf(Site site, Strength written)
    {
        if (!HasBarriers)
            return written;

        return BarriersAt(site, Placement.At)
            .Aggregate(written, (strength, added) => (strength, added) switch
                {
                    (Strength.Relaxed, BarrierKind.AcquireOrdering) => Strength.Acquire,
                    (Strength.Relaxed, BarrierKind.ReleaseOrdering) => Strength.Release,
                    _ => Strength.Volatile,
                });
    }
}
