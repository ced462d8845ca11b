using RgCheck.Engine.Reordering;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Barriers;

/// <summary>The edits that a fix can make, with their costs: a volatile access, then a one-way barrier, then a full fence, each dearer in a loop.</summary>
static class Candidates
{
    public static List<(BarrierEdit Edit, int Cost)> For(Subject subject, ThreadGraph graph)
    {
        bool weakerHelps = !subject.Model.KeepsOtherPairs;
        BarrierKind[] fences = Fences(subject.Model, subject.HasOneWayBarriers);
        IEnumerable<BarrierEdit> EditsAt(Event at) =>
            at switch
            {
                Access access when weakerHelps => BarrierSet
                    .Upgrades(access.Kind, access.Strength)
                    .Select(kind => new BarrierEdit(kind, Placement.At, access.Span)),
                GapEvent gap => fences.Select(kind => new BarrierEdit(kind, gap.Placement, gap.Span)),
                _ => [],
            };
        return
        [
            .. graph
                .Nodes.SelectMany(node => EditsAt(node.Event).Select(edit => (edit, node)))
                .GroupBy(each => each.edit, (edit, at) => (edit, Cost(edit, at.Any(each => InLoop(each.node))))),
        ];
    }

    // Where only a read can overtake, and only a write, nothing short of a full fence helps.
    public static BarrierKind[] Fences(MemoryRules model, bool hasOneWayBarriers) =>
        !model.KeepsOtherPairs && hasOneWayBarriers
            ? [BarrierKind.ReadBarrier, BarrierKind.WriteBarrier, BarrierKind.FullFence]
            : [BarrierKind.FullFence];

    static bool InLoop(Node node) =>
        node.After.Any(link =>
            ThreadGraph.Reach(link.Node, each => each.After.Select(next => next.Node)).Contains(node)
        );

    // A fence reads best just after the access that it flushes.
    public static int Cost(BarrierEdit edit, bool inLoop) =>
        (edit.Placement == Placement.Before ? 1 : 0)
        + (
            (inLoop ? 3 : 2)
            * edit.Kind switch
            {
                BarrierKind.FullFence => 5000,
                BarrierKind.ReadBarrier or BarrierKind.WriteBarrier => 500,
                _ => 50,
            }
        );
}
