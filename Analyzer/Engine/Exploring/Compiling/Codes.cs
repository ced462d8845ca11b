using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>The code of each procedure that an exploration has reached.</summary>
sealed class Codes
{
    readonly Dictionary<Procedure, Code> codes = [];
    readonly Dictionary<Procedure, Op[]> flattened = [];

    public Code this[Procedure procedure] =>
        codes.TryGetValue(procedure, out Code? known) ? known : codes[procedure] = new(procedure, codes.Count, this);

    /// <summary>The lambdas, local functions and initializers that the procedure may run or hand on, however indirectly.</summary>
    public List<Procedure> Nested(Procedure procedure)
    {
        List<Procedure> found = [procedure];
        for (int i = 0; i < found.Count; i++)
            found.AddRange(
                Flatten(found[i])
                    .Select(op => Operands.Callee(op.Instruction))
                    .OfType<Procedure>()
                    .Where(callee => callee.Parent is not null)
                    .Except(found)
                    .ToList()
            );
        return [.. found.Skip(1)];
    }

    /// <summary>Whether the local is a parameter that no code changes, so that what captures it can take a copy.</summary>
    public bool IsFixed(Local local) =>
        local.Owner.Body.Parameters.Contains(local)
        && !Nested(local.Owner)
            .Append(local.Owner)
            .SelectMany(Flatten)
            .Any(op =>
                ReferenceEquals(
                    local,
                    op.Instruction switch
                    {
                        Store store => Operands.RootOf(store.Place),
                        Assign { Value: AddressOf address } => Operands.RootOf(address.Place),
                        _ => null,
                    }
                )
            );

    /// <summary>The instructions of the procedures, and of all that they may run.</summary>
    public IEnumerable<Instruction> Reachable(IEnumerable<Procedure> starts)
    {
        const int Most = 2000;
        HashSet<Procedure> seen = [.. starts];
        for (var open = new Queue<Procedure>(seen); open.Count > 0 && seen.Count < Most; )
        {
            foreach (Op op in Flatten(open.Dequeue()))
            {
                yield return op.Instruction;
                if (Operands.Callee(op.Instruction) is { } callee && seen.Add(callee))
                    open.Enqueue(callee);
            }
        }
    }

    public Op[] Flatten(Procedure procedure)
    {
        if (flattened.TryGetValue(procedure, out Op[]? known))
            return known;
        var origin = new Origin(procedure.Span, procedure.Name, procedure.Span, Mode.Real);
        List<Op> ops = [];
        List<int> starts = [],
            ends = [];
        void Add(IEnumerable<Instruction> instructions)
        {
            foreach (Instruction instruction in instructions)
            {
                var op = new Op(instruction is When guard ? new Test(guard.Origin, guard.Condition) : instruction)
                {
                    Then = ops.Count + 1,
                };
                ops.Add(op);
                Add((instruction as When)?.Body ?? []);
                op.Otherwise = ops.Count;
            }
        }
        ImmutableArray<Block> blocks = procedure.Body.Blocks;
        foreach (Block block in blocks)
        {
            starts.Add(ops.Count);
            Add(block.Instructions);
            ends.Add(ops.Count);
            ops.Add(
                new(
                    block.End switch
                    {
                        Jump => new Goto(block.Instructions.LastOrDefault()?.Origin ?? origin),
                        Branch branch => new Test(branch.Origin, branch.Condition),
                        Return exit => new Leave(exit.Origin, exit.Value),
                        _ => new Rethrow(origin),
                    }
                )
            );
        }
        for (int i = 0; i < blocks.Length; i++)
        {
            if (blocks[i].End.Targets is [var then, ..] targets)
                (ops[ends[i]].Then, ops[ends[i]].Otherwise) = (starts[then], starts[targets[^1]]);
            for (int at = starts[i]; at <= ends[i] && blocks[i].OnThrow is { } handler; at++)
                ops[at].Handler = starts[handler];
        }
        return flattened[procedure] = [.. ops];
    }
}
