using RgCheck.Engine.Barriers;
using RgCheck.Engine.Reordering;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>The accesses and the gaps between statements that threads have run, from which a fix chooses its edits.</summary>
sealed class Sites
{
    readonly Dictionary<
        (SourceSpan Span, AccessKind Kind, Strength Strength),
        (HashSet<long> Cells, bool InLoop)
    > accesses = [];
    readonly Dictionary<Gap, bool> gaps = [];

    /// <summary>Off once the sequential search has met them all.</summary>
    public bool Collects { get; set; } = true;

    public SourceSpan Note(Machine machine, SourceSpan span, AccessKind kind, Strength strength, long cell)
    {
        if (!Collects)
            return span;
        if (!accesses.TryGetValue((span, kind, strength), out var site))
            accesses[(span, kind, strength)] = site = ([], IsInLoop(machine.Frame));
        site.Cells.Add(cell);
        return span;
    }

    public void Note(Frame frame, Gap gap)
    {
        if (Collects && !gaps.ContainsKey(gap))
            gaps[gap] = IsInLoop(frame);
    }

    /// <summary>Each access to a shared cell, and the gaps around the statements that have one.</summary>
    public List<(BarrierEdit Edit, int Cost)> Edits(Scenario scenario, Contention contention)
    {
        var shared = accesses
            .Where(site => site.Value.Cells.Any(cell => contention.LevelOf(cell) != Level.Local))
            .ToList();
        IEnumerable<(BarrierEdit, bool)> upgrades = scenario.Model.KeepsOtherPairs
            ? []
            : shared.SelectMany(site =>
                BarrierSet
                    .Upgrades(site.Key.Kind, site.Key.Strength)
                    .Select(kind => (new BarrierEdit(kind, Placement.At, site.Key.Span), site.Value.InLoop))
            );
        IEnumerable<(BarrierEdit, bool)> fences = gaps.Where(gap =>
                shared.Exists(site => gap.Key.Origin.Span.Contains(site.Key.Span))
            )
            .SelectMany(gap =>
                Candidates
                    .Fences(scenario.Model, scenario.HasOneWayBarriers)
                    .Select(kind => (new BarrierEdit(kind, gap.Key.Placement, gap.Key.Origin.Span), gap.Value))
            );
        return
        [
            .. upgrades
                .Concat(fences)
                .GroupBy(
                    each => each.Item1,
                    (edit, same) => (edit, Candidates.Cost(edit, same.Any(each => each.Item2)))
                ),
        ];
    }

    static bool IsInLoop(Frame frame)
    {
        Op[] ops = frame.Code.Ops;
        HashSet<int> reached = [];
        for (var open = new Stack<int>([frame.Next]); open.Count > 0; )
        {
            int at = open.Pop();
            int[] next = ops[at].Instruction switch
            {
                Goto or Test => [ops[at].Then, ops[at].Otherwise],
                Leave or Rethrow => [],
                _ => [at + 1],
            };
            Array.ForEach(Array.FindAll(next, reached.Add), open.Push);
        }
        return reached.Contains(frame.Next);
    }
}
