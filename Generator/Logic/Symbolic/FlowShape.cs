using System.Runtime.CompilerServices;
using RgCheck.Logic.Program;

namespace RgCheck.Logic.Symbolic;

/// <summary>The order in which to walk a body's blocks, and its loops.</summary>
sealed class FlowShape
{
    static readonly ConditionalWeakTable<Body, FlowShape> Known = new();

    FlowShape(Body body)
    {
        Order = ReversePostOrder(body);
        var rank = Order.Select((block, i) => (block, i)).ToDictionary(pair => pair.block, pair => pair.i);
        ILookup<int, int> predecessors = Order
            .SelectMany(from => body.Blocks[from].Successors.Select(to => (from, to)))
            .ToLookup(edge => edge.to, edge => edge.from);
        foreach (int head in Order)
        {
            var open = new Stack<int>(predecessors[head].Where(from => rank[from] >= rank[head]));
            if (open.Count == 0)
                continue;
            Loop loop = Loops[head] = new(head, [head]);
            while (open.Count > 0)
            {
                int block = open.Pop();
                IsReducible &= rank[block] >= rank[head];
                if (loop.Blocks.Add(block))
                    predecessors[block].ToList().ForEach(open.Push);
            }
            foreach (
                int block in Order.Where(block =>
                    loop.Blocks.Contains(block) && body.Blocks[block].Instructions.All(IsLocal)
                )
            )
            {
                if (block == head || predecessors[block].All(loop.LocalTest.Contains))
                    loop.LocalTest.Add(block);
            }
        }
        // A loop statement that never goes round again is no loop here, so the loop around its invariant may be another.
        foreach (
            (int block, LoopClause invariant) in Order.SelectMany(block =>
                body.Blocks[block].Instructions.OfType<LoopClause>().Select(invariant => (block, invariant))
            )
        )
        {
            if (
                Loops
                    .Values.Where(loop => loop.Blocks.Contains(block))
                    .OrderBy(loop => loop.Blocks.Count)
                    .FirstOrDefault()
                    is { } innermost
                && StartsIn(body.Blocks[innermost.Head], invariant.Loop)
            )
                innermost.Clauses.Add(invariant);
        }
    }

    public ImmutableArray<int> Order { get; }

    public Dictionary<int, Loop> Loops { get; } = [];

    /// <summary>False if a <c>goto</c> enters a loop past its head.</summary>
    public bool IsReducible { get; } = true;

    public static FlowShape Of(Body body) => Known.GetValue(body, each => new(each));

    public bool HoldsAtAHead(Instruction instruction) =>
        instruction is LoopClause && Loops.Values.Any(loop => loop.Clauses.Contains(instruction));

    static bool StartsIn(Block head, SourceSpan statement) =>
        (head.Instructions.FirstOrDefault()?.Origin ?? (head.End as Branch)?.Origin) is { } first
        && statement.Contains(first.Span);

    static bool IsLocal(Instruction instruction) =>
        instruction
            is Gap
                or LoopClause
                or Assign { Value: Copy or Binary or Conversion or Choice or Member or IsNull }
                or Load { Place: LocalPlace }
                or Store { Place: LocalPlace };

    static ImmutableArray<int> ReversePostOrder(Body body)
    {
        var finished = new List<int>();
        var seen = new HashSet<int> { 0 };
        var stack = new Stack<int>([0]);
        while (stack.Count > 0)
        {
            int next = body.Blocks[stack.Peek()]
                .Successors.Where(block => !seen.Contains(block))
                .DefaultIfEmpty(-1)
                .Max();
            if (next < 0)
                finished.Add(stack.Pop());
            else if (seen.Add(next))
                stack.Push(next);
        }
        finished.Reverse();
        return [.. finished];
    }
}
