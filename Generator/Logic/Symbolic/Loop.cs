using RgCheck.Logic.Program;

namespace RgCheck.Logic.Symbolic;

/// <summary>A natural loop: its head, and the blocks from which the head can be reached again without leaving.</summary>
sealed class Loop(int head, HashSet<int> blocks)
{
    public int Head => head;

    public HashSet<int> Blocks => blocks;

    public List<LoopClause> Clauses { get; } = [];

    public List<LoopInvariant> Invariants => [.. Clauses.OfType<LoopInvariant>()];

    /// <summary>The blocks that a round starts with, as long as they touch only locals.</summary>
    public HashSet<int> LocalTest { get; } = [];
}
