using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>From Roslyn's control-flow graph to blocks. A <c>finally</c> is copied for each place that it goes on to.</summary>
/// <param name="clause">If given, only this clause of a loop is lowered, as a body that returns the argument.</param>
sealed class BodyLowering(
    Scope scope,
    ControlFlowGraph graph,
    Mode mode,
    IInvocationOperation? clause = null,
    int argument = 0
)
{
    const int Nowhere = FinallyHandlers.Nowhere,
        MostBlocks = 5000;

    readonly Regions regions = new(
        graph,
        mode,
        scope.Member?.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor
    );
    readonly LockStatements locks = new();
    readonly Gaps gaps = new(graph);
    readonly CoveredSyntax covered = new(graph);
    readonly Dictionary<(int Block, int AfterFinally), int> copies = [];
    readonly Queue<(int Block, int AfterFinally)> pending = new();
    readonly Dictionary<int, (ImmutableArray<Instruction> Instructions, Operand? Value)> lowered = [];
    readonly Dictionary<int, Return> returns = [];
    readonly List<Block?> blocks = [];
    int loweredInOrder;

    public ImmutableArray<Block> Lower(IEnumerable<Instruction> prologue)
    {
        var emitter = new Emitter(scope, graph, regions, new(graph, scope));
        foreach (Instruction instruction in prologue)
            emitter.Emit(instruction);
        Copy(
            clause is null ? 0 : graph.Blocks.First(block => Regions.OperationsOf(block).Any(IsWanted)).Ordinal,
            Nowhere
        );
        var handlers = new FinallyHandlers(Copy);
        while (pending.Count > 0)
        {
            (int ordinal, int afterFinally) = pending.Dequeue();
            Block block =
                ordinal == Nowhere
                    ? new([], new Unwind())
                    : Assemble(emitter, handlers, graph.Blocks[ordinal], afterFinally);
            blocks[copies[(ordinal, afterFinally)]] = block;
        }
        return locks.AddExits([.. blocks.OfType<Block>()]);
    }

    int Add(Block? block)
    {
        if (
            blocks.Count >= MostBlocks
            && clause is null
            && !scope.Program.Sources.IsClause(graph.OriginalOperation.Syntax)
        )
            throw new NotModelledException(
                $"RgCheck cannot check a method of more than {MostBlocks} blocks, with each finally copied for each way out; split it"
            );
        blocks.Add(block);
        return blocks.Count - 1;
    }

    int Copy(int ordinal, int afterFinally)
    {
        if (!copies.TryGetValue((ordinal, afterFinally), out int index))
        {
            copies[(ordinal, afterFinally)] = index = Add(null);
            pending.Enqueue((ordinal, afterFinally));
        }
        return index;
    }

    int Through(IEnumerable<ControlFlowRegion> finallies, int target) =>
        finallies.Reverse().Aggregate(target, (next, region) => Copy(region.FirstBlockOrdinal, next));

    bool IsWanted(IOperation operation) => regions.Skipping(operation.Syntax)?.Call == clause;

    static IEnumerable<ControlFlowRegion> Around(BasicBlock block)
    {
        for (
            ControlFlowRegion? region = block.EnclosingRegion;
            region is { Kind: not ControlFlowRegionKind.Root };
            region = region.EnclosingRegion
        )
            yield return region;
    }

    Block Assemble(Emitter emitter, FinallyHandlers handlers, BasicBlock block, int afterFinally)
    {
        // What the arms of a branch capture must be known where they join, and they come before that in the graph.
        for (; clause is null && loweredInOrder < block.Ordinal; loweredInOrder++)
            ContentOf(emitter, graph.Blocks[loweredInOrder]);
        var content = ContentOf(emitter, block);
        if (content.Instructions.LastOrDefault() is Refusal)
            return new(content.Instructions, new Unwind());
        Terminator end = End(emitter, block, content.Value, afterFinally);
        bool unwinds = clause is null && content.Instructions.Any(instruction => instruction is Call or Raise or When);
        return new(content.Instructions, end, unwinds ? handlers.Of(block.EnclosingRegion) : null);
    }

    (ImmutableArray<Instruction> Instructions, Operand? Value) ContentOf(Emitter emitter, BasicBlock block)
    {
        if (!lowered.TryGetValue(block.Ordinal, out var content))
        {
            Operand? value = LowerOperations(emitter, block);
            content = (emitter.Finish(), value);
            lowered[block.Ordinal] = content;
        }
        return content;
    }

    Terminator End(Emitter emitter, BasicBlock block, Operand? value, int afterFinally)
    {
        if (value is not null && block.Operations.Any(operation => Yields(operation) is not null))
            return new Return(emitter.At(block.Operations[0]), value);
        if (
            block.BranchValue is { } dropped
            && regions.Skipping(dropped.Syntax) is var (call, resume)
            && call != clause
        )
            return new Jump(Copy(resume, afterFinally));

        int Follow(ControlFlowBranch branch) =>
            branch.Destination is { } next ? Through(branch.FinallyRegions, Copy(next.Ordinal, afterFinally))
            : branch.Semantics == ControlFlowBranchSemantics.StructuredExceptionHandling ? afterFinally
            : Copy(Nowhere, Nowhere);
        if (
            block.ConditionalSuccessor is { } taken
            && block.FallThroughSuccessor is { } other
            && block.BranchValue is { } condition
            && value is not null
        )
        {
            (int then, int otherwise) =
                block.ConditionKind == ControlFlowConditionKind.WhenTrue
                    ? (Follow(taken), Follow(other))
                    : (Follow(other), Follow(taken));
            return new Branch(emitter.At(condition), value, then, otherwise);
        }
        if (
            block.FallThroughSuccessor
                is { Semantics: ControlFlowBranchSemantics.Return, Destination: { } exit } returning
            && block.BranchValue is { } result
        )
        {
            Origin origin = emitter.At(result);
            var leave = new Return(origin with { Span = origin.Statement }, value);
            if (returning.FinallyRegions.IsEmpty)
                return leave;
            // The value waits in its temporary while the finally blocks run, so each such return has an exit of its own.
            returns[Nowhere - 1 - block.Ordinal] = leave;
            return new Jump(Through(returning.FinallyRegions, Copy(exit.Ordinal, Nowhere - 1 - block.Ordinal)));
        }
        return block.FallThroughSuccessor switch
        {
            null => returns.TryGetValue(afterFinally, out Return? waiting)
                ? waiting
                : new Return(new(scope.Owner.Span, scope.Owner.Name, scope.Owner.Span, Mode.Real), null),
            { Semantics: ControlFlowBranchSemantics.Throw } => new Unwind(),
            var next => new Jump(Follow(next)),
        };
    }

    /// <summary>The condition, if the operation is the clause or the loop invariant that this body stands for.</summary>
    IOperation? Yields(IOperation operation) =>
        operation is IExpressionStatementOperation { Operation: IInvocationOperation call }
        && (
            call == clause
            || (Annotations.SpecMember(call.TargetMethod) == "Bind" && scope.Program.Sources.IsClause(call.Syntax))
        )
            ? call.Arguments.First(each => each.Parameter?.Ordinal == argument).Value
            : null;

    Operand? LowerOperations(Emitter emitter, BasicBlock block)
    {
        foreach (IOperation operation in Regions.OperationsOf(block))
        {
            try
            {
                if (Around(block).Any(region => region.Kind == ControlFlowRegionKind.TryAndCatch))
                    throw new NotModelledException(
                        "RgCheck cannot check 'catch'",
                        operation
                            .Syntax.Ancestors()
                            .OfType<TryStatementSyntax>()
                            .SelectMany(each => each.Catches)
                            .FirstOrDefault()
                    );
                if (Yields(operation) is { } condition)
                    return IfCovered(operation, emitter.Value(condition));
                if (!IsWanted(operation))
                {
                    if (
                        clause is null
                        && operation is IExpressionStatementOperation { Operation: IInvocationOperation call }
                        && Regions.IsLoopClause(Annotations.SpecMember(call.TargetMethod))
                    )
                        emitter.Emit(LoopClause(emitter, call));
                    continue;
                }
                if (gaps.Before.TryGetValue(operation, out SyntaxNode? next))
                    emitter.Emit(new Gap(emitter.At(next), Placement.Before));
                if (operation == block.BranchValue)
                    return IfCovered(operation, LowerBranchValue(emitter, block, operation));
                if (!locks.TryEnter(emitter, operation))
                    emitter.Effect(operation);
                covered.Check(operation);
                if (gaps.After.TryGetValue(operation, out SyntaxNode? previous))
                    emitter.Emit(new Gap(emitter.At(previous), Placement.After));
            }
            catch (NotModelledException refusal)
            {
                emitter.Emit(
                    new Refusal(emitter.At(refusal.Syntax ?? operation.Syntax), refusal.Rule, refusal.Message)
                );
                break;
            }
        }
        return null;
    }

    // This comes after the lowering, whose own refusals say more.
    Operand? IfCovered(IOperation operation, Operand? value)
    {
        covered.Check(operation);
        return value;
    }

    Operand? LowerBranchValue(Emitter emitter, BasicBlock block, IOperation value)
    {
        ControlFlowBranchSemantics? semantics = block.ConditionalSuccessor is null
            ? block.FallThroughSuccessor?.Semantics
            : null;
        if (semantics != ControlFlowBranchSemantics.Throw)
            return semantics == ControlFlowBranchSemantics.Return && scope.ReturnsByRef
                ? emitter.Address(value)
                : emitter.Value(value);
        if (value is IObjectCreationOperation { IsImplicit: true, Syntax: SwitchExpressionSyntax unmatched })
            emitter.Emit(
                new Demand(
                    emitter.At(unmatched),
                    Emitter.Truth(false),
                    $"no arm of the switch on '{Excerpt.Of(unmatched.GoverningExpression)}' may match"
                )
            );
        else
        {
            // Making the exception may touch shared state, and whoever catches it has it.
            Operand exception = emitter.Value(value);
            emitter.Emit(new Leak(emitter.At(value), exception));
            emitter.Emit(new Raise(emitter.At(value)));
        }
        return null;
    }

    LoopClause LoopClause(Emitter emitter, IInvocationOperation call)
    {
        var statement = call.Syntax.Parent as ExpressionStatementSyntax;
        SyntaxNode? loop = statement?.Parent is BlockSyntax body ? body.Parent : statement?.Parent;
        bool first =
            statement?.Parent is not BlockSyntax block
            || block.Statements.TakeWhile(each => each != statement).All(each => regions.Skipping(each) is not null);
        if (
            !first
            || loop
                is not (WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax or CommonForEachStatementSyntax)
        )
            throw new NotModelledException(
                $"{call.TargetMethod.Name}(…) must come first in the body of a loop",
                call.Syntax,
                Rule.InvalidAnnotation
            );
        Origin origin = emitter.At(call.Syntax, call.Arguments[0].Value.Syntax);
        Procedure? Argument(int ordinal) =>
            ordinal >= call.Arguments.Length
                ? null
                : new("the loop's clause", origin.Span, owner =>
                    new(
                        [],
                        new BodyLowering(
                            new(scope.Program, scope.Substitution, owner, null, scope),
                            graph,
                            mode,
                            call,
                            ordinal
                        ).Lower([])
                    )
                );
        return call.TargetMethod.Name switch
        {
            "Invariant" => new LoopInvariant(origin, emitter.Sources.SpanOf(loop), Argument(0)!),
            "Decreases" => new LoopMeasure(origin, emitter.Sources.SpanOf(loop), null, Argument(0)),
            _ => new LoopMeasure(origin, emitter.Sources.SpanOf(loop), Argument(0), Argument(1)),
        };
    }
}
