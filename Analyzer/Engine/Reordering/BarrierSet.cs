using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>The source as it would be after some edits.</summary>
/// <param name="weakened">A fence of the source, and what stands in its place, if anything.</param>
sealed class BarrierSet(IEnumerable<BarrierEdit> added, (SourceSpan Fence, BarrierKind? By)? weakened = null)
{
    readonly ILookup<SourceSpan, BarrierEdit> edits = added.ToLookup(edit => edit.Span);

    public static BarrierSet AsWritten { get; } = new([]);

    /// <summary>The edits that would make the access itself stronger.</summary>
    public static BarrierKind[] Upgrades(Access access) => (access.Strength, access.Kind) switch
    {
        (Strength.Upgradable, AccessKind.Read) => [BarrierKind.VolatileRead],
        (Strength.Upgradable, _) => [BarrierKind.VolatileWrite],
        (Strength.Relaxed, AccessKind.Update) => [BarrierKind.AcquireOrdering, BarrierKind.ReleaseOrdering],
        (Strength.Relaxed, AccessKind.Read) or (Strength.Release, AccessKind.Update) => [BarrierKind.AcquireOrdering],
        (Strength.Relaxed, _) or (Strength.Acquire, AccessKind.Update) => [BarrierKind.ReleaseOrdering],
        _ => [],
    };

    public Strength StrengthOf(Access access) => !edits.Contains(access.Span) ? access.Strength
        : Upgrades(access).Intersect(edits[access.Span].Select(edit => edit.Kind)).ToList() switch
        {
            [] => access.Strength,
            [var only] when access.Strength == Strength.Relaxed => only == BarrierKind.AcquireOrdering ? Strength.Acquire : Strength.Release,
            _ => Strength.Volatile,
        };

    public IEnumerable<BarrierKind> FencesAt(Event at) => at switch
    {
        FenceEvent fence when weakened is var (span, by) && span == fence.Span => by is { } kind ? [kind] : [],
        FenceEvent fence => [fence.Kind],
        GapEvent gap => edits[gap.Span].Where(edit => edit.Placement == gap.Placement).Select(edit => edit.Kind),
        _ => [],
    };
}
