using Microsoft.CodeAnalysis.FlowAnalysis;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Where an exception goes next: through each <c>finally</c> around it. A proof covers no <c>catch</c>.</summary>
/// <param name="copy">The block for one of the graph's, given where to go after the <c>finally</c> that it lies in.</param>
sealed class FinallyHandlers(Func<int, int, int> copy)
{
    public const int Nowhere = -1;

    /// <summary>Null if the exception leaves the procedure.</summary>
    public int? Of(ControlFlowRegion? region)
    {
        // The regions of a lambda lie inside those of its parent, whose handlers are not its own.
        if (region is null or { Kind: ControlFlowRegionKind.Root })
            return null;

        int? outer = Of(region.EnclosingRegion);
        if (region is not { Kind: ControlFlowRegionKind.Try, EnclosingRegion.NestedRegions: [_, var clause] })
            return outer;
        if (clause.Kind != ControlFlowRegionKind.Finally)
            return outer;
        return copy(clause.FirstBlockOrdinal, outer ?? copy(Nowhere, Nowhere));
    }
}
