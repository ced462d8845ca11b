using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// For <c>lock</c> on a <c>System.Threading.Lock</c>, Roslyn's graph has only an invalid operation and then the body.
/// So the lock is left wherever control first reaches code outside the body, exceptions included.
/// </summary>
sealed class LockStatements
{
    const int Unwinding = -1;

    readonly Dictionary<Instruction, (SourceSpan Body, Instruction Exit)> bodies = [];
    readonly Dictionary<int, int> placed = [];
    readonly Queue<(int Original, ImmutableList<Instruction> Held)> pending = new();
    readonly List<Block?> result = [];
    ImmutableArray<Block> blocks;

    public bool TryEnter(Emitter emitter, IOperation operation)
    {
        if (
            operation
                is not IExpressionStatementOperation
                {
                    Syntax: LockStatementSyntax statement,
                    Operation: IInvalidOperation invalid
                }
            || !LockTypes.IsThreadingLock(invalid.ChildOperations.FirstOrDefault()?.Type)
        )
            return false;
        IOperation gate = invalid.ChildOperations.First();
        Operand value = emitter.Value(gate);
        emitter.DemandReceiver(gate, [value]);
        Instruction Operation(LockAction action) =>
            new LockOperation(emitter.At(statement.Expression), LockKind.Lock, action, value);
        Instruction enter = Operation(LockAction.Enter);
        bodies[enter] = (emitter.Sources.SpanOf(statement.Statement), Operation(LockAction.Exit));
        emitter.Emit(enter);
        return true;
    }

    public ImmutableArray<Block> AddExits(ImmutableArray<Block> lowered)
    {
        if (bodies.Count == 0)
            return lowered;
        blocks = lowered;
        Reach(0, []);
        while (pending.Count > 0)
        {
            (int original, ImmutableList<Instruction> held) = pending.Dequeue();
            Split(BlockAt(original), placed[original], held);
        }
        return [.. result.OfType<Block>()];
    }

    Block BlockAt(int index) => index == Unwinding ? new([], new Unwind()) : blocks[index];

    int Add(Block? block)
    {
        result.Add(block);
        return result.Count - 1;
    }

    ImmutableList<Instruction> Around(SourceSpan? code, ImmutableList<Instruction> held) =>
        held.RemoveAll(enter => code is null || !bodies[enter].Body.Contains(code));

    IEnumerable<Instruction> Exits(ImmutableList<Instruction> held, ImmutableList<Instruction> kept) =>
        held.Skip(kept.Count).Reverse().Select(enter => bodies[enter].Exit);

    SourceSpan? FirstCode(int index)
    {
        Block block = BlockAt(index);
        for (int hops = 0; block is { Instructions.IsEmpty: true, End: Jump jump } && hops < blocks.Length; hops++)
            block = blocks[jump.Target];
        return (block.Instructions.FirstOrDefault()?.Origin ?? (block.End as Branch)?.Origin)?.Span;
    }

    /// <summary>The block to go to, in order to arrive at an original one.</summary>
    int Reach(int original, ImmutableList<Instruction> held)
    {
        ImmutableList<Instruction> kept = Around(FirstCode(original), held);
        if (!placed.TryGetValue(original, out int index))
        {
            placed[original] = index = Add(null);
            pending.Enqueue((original, kept));
        }
        return kept.Count == held.Count ? index : Add(new([.. Exits(held, kept)], new Jump(index)));
    }

    // An exception must leave just the locks that are held where it is thrown, so a block ends wherever those change.
    void Split(Block block, int index, ImmutableList<Instruction> held)
    {
        List<Instruction> piece = [];
        void End(Terminator end)
        {
            bool throws = end is Unwind || piece.Any(instruction => instruction is Call or Raise or When);
            result[index] = new(
                [.. piece],
                end,
                throws && (block.OnThrow is not null || !held.IsEmpty) ? Reach(block.OnThrow ?? Unwinding, held) : null
            );
        }
        void Change(ImmutableList<Instruction> next)
        {
            if (next.Count == held.Count)
                return;
            int following = Add(null);
            End(new Jump(following));
            (piece, index, held) = ([.. Exits(held, next)], following, next);
        }
        foreach (Instruction instruction in block.Instructions)
        {
            Change(Around(instruction.Origin.Span, held));
            piece.Add(instruction);
            if (bodies.ContainsKey(instruction))
                Change(held.Add(instruction));
        }
        if (block.End is Branch or Return)
            Change(Around((block.End as Branch)?.Origin.Span, held));
        End(
            block.End switch
            {
                Jump jump => new Jump(Reach(jump.Target, held)),
                Branch branch => new Branch(
                    branch.Origin,
                    branch.Condition,
                    Reach(branch.Then, held),
                    Reach(branch.Otherwise, held)
                ),
                var exit => exit,
            }
        );
    }
}
