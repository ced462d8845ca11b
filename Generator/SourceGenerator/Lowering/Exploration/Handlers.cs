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
    readonly Dictionary<ControlFlowRegion, Local> caught = [];

    Origin Origin => new(emitter.Scope.Owner.Span, "catch", emitter.Scope.Owner.Span, Mode.Real);

    /// <summary>Goes back to the exception of the nearest <c>catch</c> or <c>finally</c>, since others may have been handled inside it.</summary>
    public Assign Resume(ControlFlowRegion inside) =>
        inside.Kind is ControlFlowRegionKind.Finally or ControlFlowRegionKind.FilterAndHandler
        || inside is { Kind: ControlFlowRegionKind.Catch, EnclosingRegion.Kind: ControlFlowRegionKind.TryAndCatch }
            ? new(Origin, Caught(inside), new Runtime(RuntimeOperation.Resume, [Caught(inside)]))
            : Resume(inside.EnclosingRegion!);

    /// <summary>Null if the exception leaves the procedure.</summary>
    public int? Of(ControlFlowRegion? region, int afterFinally)
    {
        // The regions of a lambda lie inside those of its parent, whose handlers are not its own.
        if (region is null or { Kind: ControlFlowRegionKind.Root })
            return null;
        if (known.TryGetValue((region, afterFinally), out int? handler))
            return handler;
        if (region.Kind == ControlFlowRegionKind.Filter)
            return known[(region, afterFinally)] = afterFinally;
        int? outer = Of(region.EnclosingRegion, region.Kind == ControlFlowRegionKind.Finally ? Nowhere : afterFinally);
        return known[(region, afterFinally)] = region
            is not { Kind: ControlFlowRegionKind.Try, EnclosingRegion: { } statement }
            ? outer
            : statement
                .NestedRegions.Skip(1)
                .Reverse()
                .Aggregate(outer ?? copy(Nowhere, Nowhere), (next, clause) =>
                    clause.Kind == ControlFlowRegionKind.Finally
                        ? Finally(clause, next)
                        : Test(clause, next, afterFinally)
                );
    }

    Local Caught(ControlFlowRegion clause) =>
        caught.TryGetValue(clause, out Local? local)
            ? local
            : caught[clause] = new(emitter.Scope.Owner, "caught", new ObjectType("Exception"), LocalKind.Temporary);

    Assign Keep(ControlFlowRegion clause) => new(Origin, Caught(clause), new Runtime(RuntimeOperation.Caught, []));

    int Resuming(ControlFlowRegion clause, int next) => add(new([Resume(clause)], new Jump(next)));

    int Finally(ControlFlowRegion clause, int next) =>
        emitter.Explores
            ? add(new([Keep(clause)], new Jump(copy(clause.FirstBlockOrdinal, Resuming(clause, next)))))
            : copy(clause.FirstBlockOrdinal, next);

    // A filter that fails or throws ends as a finally does.
    int Test(ControlFlowRegion clause, int next, int afterFinally)
    {
        Origin origin = Origin;
        Local fits = new(emitter.Scope.Owner, "fits", DataType.Bool, LocalKind.Temporary);
        bool filters = clause.Kind == ControlFlowRegionKind.FilterAndHandler;
        return add(
            filters && afterFinally != Nowhere
                ? new(
                    [
                        new Refusal(
                            origin,
                            Logic.Rule.Unsupported,
                            "RgCheck cannot check an exception filter inside a finally or another filtered catch"
                        ),
                    ],
                    new Unwind()
                )
                : new(
                    [
                        Keep(clause),
                        new Assign(
                            origin,
                            fits,
                            new Runtime(
                                RuntimeOperation.IsInstance,
                                [Caught(clause)],
                                emitter.RuntimeTypeOf(clause.ExceptionType)
                            )
                        ),
                    ],
                    new Branch(
                        origin,
                        fits,
                        copy(clause.FirstBlockOrdinal, filters ? Resuming(clause, next) : afterFinally),
                        next
                    )
                )
        );
    }
}
