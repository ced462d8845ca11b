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

    public static BarrierKind Upgrade(Access access) => access.Kind == AccessKind.Read ? BarrierKind.VolatileRead : BarrierKind.VolatileWrite;

    public Strength StrengthOf(Access access) =>
        access.Strength == Strength.Upgradable && edits[access.Span].Any(edit => edit.Kind == Upgrade(access)) ? Strength.Volatile : access.Strength;

    public IEnumerable<BarrierKind> FencesAt(Event at) => at switch
    {
        FenceEvent fence when weakened is var (span, by) && span == fence.Span => by is { } kind ? [kind] : [],
        FenceEvent fence => [fence.Kind],
        GapEvent gap => edits[gap.Span].Where(edit => edit.Placement == gap.Placement).Select(edit => edit.Kind),
        _ => [],
    };
}
