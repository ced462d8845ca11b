using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>The source as it would be after some edits.</summary>
/// <param name="weakened">A fence or an ordered access of the source, and the fence that stands in its place, if any.</param>
sealed class BarrierSet(IEnumerable<BarrierEdit> added, (SourceSpan Fence, BarrierKind? By)? weakened = null)
{
    readonly ILookup<SourceSpan, BarrierEdit> edits = added.ToLookup(edit => edit.Span);

    public static BarrierSet AsWritten { get; } = new([]);

    /// <summary>The edits that would make the access itself stronger.</summary>
    public static BarrierKind[] Upgrades(AccessKind kind, Strength strength) =>
        (strength, kind) switch
        {
            (Strength.Upgradable, AccessKind.Read) => [BarrierKind.VolatileRead],
            (Strength.Upgradable, _) => [BarrierKind.VolatileWrite],
            (Strength.Relaxed, AccessKind.Update) => [BarrierKind.AcquireOrdering, BarrierKind.ReleaseOrdering],
            (Strength.Relaxed, AccessKind.Read) or (Strength.Release, AccessKind.Update) =>
            [
                BarrierKind.AcquireOrdering,
            ],
            (Strength.Relaxed, _) or (Strength.Acquire, AccessKind.Update) => [BarrierKind.ReleaseOrdering],
            _ => [],
        };

    public Strength StrengthOf(Access access) =>
        access.Span == weakened?.Fence ? Strength.Plain : StrengthOf(access.Span, access.Kind, access.Strength);

    Strength StrengthOf(SourceSpan span, AccessKind kind, Strength written) =>
        edits.Count == 0 || !edits.Contains(span)
            ? written
            : Upgrades(kind, written).Intersect(edits[span].Select(edit => edit.Kind)).ToList() switch
            {
                [] => written,
                [var only] when written == Strength.Relaxed => only == BarrierKind.AcquireOrdering
                    ? Strength.Acquire
                    : Strength.Release,
                _ => Strength.Volatile,
            };

    public IEnumerable<BarrierKind> FencesAt(Event at) =>
        at switch
        {
            FenceEvent fence when weakened is var (span, by) && span == fence.Span => by is { } kind ? [kind] : [],
            FenceEvent fence => [fence.Kind],
            GapEvent gap => FencesAt(gap.Span, gap.Placement),
            _ => [],
        };

    IEnumerable<BarrierKind> FencesAt(SourceSpan gap, Placement placement) =>
        edits.Count == 0 ? [] : edits[gap].Where(edit => edit.Placement == placement).Select(edit => edit.Kind);
}
