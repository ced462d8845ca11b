using RgCheck.Engine.Proving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Barriers;

/// <summary>In a proved type, finds each fence that could be weaker, or go, while all the others stay.</summary>
static class StrongBarriers
{
    public static IEnumerable<Finding> Find(Prover prover)
    {
        Subject subject = prover.Plan.Subject;
        foreach (
            FenceEvent fence in prover
                .Plan.Routines.SelectMany(routine => routine.Events)
                .OfType<FenceEvent>()
                .GroupBy(each => each.Span, (_, copies) => copies.First())
        )
        {
            bool Holds(BarrierKind? instead) => prover.Decide(new([], (fence.Span, instead))).Holds;
            BarrierKind?[] weaker =
                fence.Kind == BarrierKind.FullFence
                && subject is { HasOneWayBarriers: true, Model.KeepsOtherPairs: false }
                    ? [BarrierKind.ReadBarrier, BarrierKind.WriteBarrier]
                    : [];
            BarrierKind? enough = weaker.FirstOrDefault(Holds);
            if ((weaker.Length == 0 || enough is not null) && Holds(null))
                yield return new(
                    Rule.StrongBarrier,
                    $"'{subject.Name}' is proved under {subject.Model.Name} without this barrier",
                    fence.Span
                );
            else if (enough is { } kind)
                yield return new(
                    Rule.StrongBarrier,
                    $"'{subject.Name}' is proved under {subject.Model.Name} with {Wording.Name(kind)} in place of this full fence",
                    fence.Span
                );
        }
    }
}
