using Microsoft.CodeAnalysis.FlowAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// Where an exception goes next: through each <c>finally</c>, and to a test for each <c>catch</c>. A filter runs after
/// the <c>finally</c> blocks inside its <c>try</c>, not before them as in the runtime.
/// </summary>
/// <param name="copy">The block for one of the graph's, given where to go after the <c>finally</c> that it lies in.</param>
/// <param name="add">Adds a block that the graph does not have.</param>
sealed class Handlers(Emitter emitter, Func<int, int, int> copy, Func<Block, int> add)
{
    public const int Nowhere = -1;

    readonly Dictionary<(ControlFlowRegion, int), int?> known = [];

    /// <summary>Null if the exception leaves the procedure.</summary>
    public int? Of(ControlFlowRegion? region, int afterFinally)
    {
        if (region is null)
            return null;
        if (known.TryGetValue((region, afterFinally), out int? handler))
            return handler;
        int? outer = Of(region.EnclosingRegion, region.Kind == ControlFlowRegionKind.Finally ? Nowhere : afterFinally);
        return known[(region, afterFinally)] = region is not { Kind: ControlFlowRegionKind.Try, EnclosingRegion: { } statement } ? outer
            : statement.NestedRegions.Skip(1).Reverse().Aggregate(outer ?? copy(Nowhere, Nowhere), (next, clause) =>
                clause.Kind == ControlFlowRegionKind.Finally ? copy(clause.FirstBlockOrdinal, next) : Test(clause, next, afterFinally));
    }

    // A filter that fails ends as a finally does.
    int Test(ControlFlowRegion clause, int next, int afterFinally)
    {
        Origin origin = new(emitter.Scope.Owner.Span, "catch", emitter.Scope.Owner.Span, Mode.Real);
        Local caught = new(emitter.Scope.Owner, "caught", new ObjectType("Exception"), LocalKind.Temporary), fits = new(emitter.Scope.Owner, "fits", DataType.Bool, LocalKind.Temporary);
        bool filters = clause.Kind == ControlFlowRegionKind.FilterAndHandler;
        return add(filters && afterFinally != Nowhere
            ? new([new Refusal(origin, Logic.Rule.Unsupported, "RgCheck cannot check an exception filter inside a finally or another filtered catch")], new Unwind())
            : new(
                [new Assign(origin, caught, new Runtime(RuntimeOperation.Caught, [])), new Assign(origin, fits, new Runtime(RuntimeOperation.IsInstance, [caught], emitter.RuntimeTypeOf(clause.ExceptionType)))],
                new Branch(origin, fits, copy(clause.FirstBlockOrdinal, filters ? next : afterFinally), next)));
    }
}
