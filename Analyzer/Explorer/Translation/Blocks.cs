namespace RgCheck.Explorer.Translation;

/// <summary>The places in a method that control can jump to, and which of them are still to be translated.</summary>
sealed class Blocks
{
    readonly EvaluationStack stack;
    readonly HashSet<int> starts = [];
    readonly Dictionary<int, Label> labels = [];
    readonly PriorityQueue<(Label Label, Operand[] Stack), int> open = new();

    public Blocks(EvaluationStack stack, IEnumerable<Instruction> instructions)
    {
        this.stack = stack;
        var jumps = instructions
            .SelectMany(
                instruction => instruction.Targets,
                (instruction, target) => (Start: target, End: instruction.Offset)
            )
            .ToList();
        starts.UnionWith(jumps.Select(jump => jump.Start));
        Loops = [.. jumps.Where(jump => jump.Start <= jump.End)];
    }

    public ImmutableArray<(int Start, int End)> Loops { get; }

    public bool StartsAt(int offset) => starts.Contains(offset);

    /// <summary>Notes that control goes there with the present stack.</summary>
    public Label Reach(int offset) => Reach(offset, stack.Leave());

    public Label Reach(int offset, Operand[] entryStack)
    {
        if (labels.TryGetValue(offset, out Label? known))
            return known;

        var label = new Label(offset);
        labels[offset] = label;
        starts.Add(offset);
        open.Enqueue((label, entryStack), offset);
        return label;
    }

    /// <summary>Sets the stack up for the next block to translate; null if none is left.</summary>
    public Label? TakeNext()
    {
        if (!open.TryDequeue(out var block, out _))
            return null;

        stack.Reset(block.Stack);
        return block.Label;
    }
}
