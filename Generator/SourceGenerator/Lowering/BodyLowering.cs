using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>From Roslyn's control-flow graph to blocks. A <c>finally</c> is copied for each place that it goes on to.</summary>
/// <param name="invariant">If given, only this loop invariant is lowered, as a body that returns its condition.</param>
sealed class BodyLowering(Scope scope, ControlFlowGraph graph, Mode mode, IInvocationOperation? invariant = null)
{
    const int Nowhere = -1;

    readonly Regions regions = new(graph, mode, scope.Member?.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor);
    readonly LockStatements locks = new();
    readonly Gaps gaps = new(graph);
    readonly Dictionary<(int Block, int AfterFinally), int> copies = [];
    readonly Queue<(int Block, int AfterFinally)> pending = new();
    readonly Dictionary<int, (ImmutableArray<Instruction> Instructions, Operand? Value)> lowered = [];
    readonly Dictionary<int, Return> returns = [];

    public ImmutableArray<Block> Lower(IEnumerable<Instruction> prologue)
    {
        var emitter = new Emitter(scope, graph, regions, new(graph, scope));
        foreach (Instruction instruction in prologue)
            emitter.Emit(instruction);
        Copy(invariant is null ? 0 : graph.Blocks.First(block => Regions.OperationsOf(block).Any(IsWanted)).Ordinal, Nowhere);
        var blocks = ImmutableArray.CreateBuilder<Block>();
        while (pending.Count > 0)
        {
            (int ordinal, int afterFinally) = pending.Dequeue();
            blocks.Add(ordinal == Nowhere ? new([], new Unwind()) : Assemble(emitter, graph.Blocks[ordinal], afterFinally));
        }
        return locks.AddExits(blocks.ToImmutable());
    }

    int Copy(int ordinal, int afterFinally)
    {
        if (!copies.TryGetValue((ordinal, afterFinally), out int index))
        {
            copies[(ordinal, afterFinally)] = index = copies.Count;
            pending.Enqueue((ordinal, afterFinally));
        }
        return index;
    }

    int Through(IEnumerable<ControlFlowRegion> finallies, int target) => finallies.Reverse().Aggregate(target, (next, region) => Copy(region.FirstBlockOrdinal, next));

    bool IsWanted(IOperation operation) => regions.Skipping(operation.Syntax)?.Call == invariant;

    static IEnumerable<ControlFlowRegion> Around(BasicBlock block)
    {
        for (ControlFlowRegion? region = block.EnclosingRegion; region is not null; region = region.EnclosingRegion)
            yield return region;
    }

    Block Assemble(Emitter emitter, BasicBlock block, int afterFinally)
    {
        if (!lowered.TryGetValue(block.Ordinal, out var content))
        {
            Operand? value = LowerOperations(emitter, block);
            lowered[block.Ordinal] = content = (emitter.Finish(), value);
        }
        if (content.Instructions.LastOrDefault() is Refusal)
            return new(content.Instructions, new Unwind());
        Terminator end = End(emitter, block, content.Value, afterFinally);
        ControlFlowRegion[] finallies = [.. Around(block)
            .Where(region => region is { Kind: ControlFlowRegionKind.Try, EnclosingRegion.Kind: ControlFlowRegionKind.TryAndFinally }).Select(region => region.EnclosingRegion!.NestedRegions[1])];
        bool unwinds = invariant is null && finallies.Length > 0 && content.Instructions.Any(instruction => instruction is Call or Raise or When);
        return new(content.Instructions, end, unwinds ? Through(finallies, Copy(Nowhere, Nowhere)) : null);
    }

    Terminator End(Emitter emitter, BasicBlock block, Operand? value, int afterFinally)
    {
        if (value is not null && block.Operations.Any(operation => Yields(operation) is not null))
            return new Return(emitter.At(block.Operations[0]), value);
        if (block.BranchValue is { } dropped && regions.Skipping(dropped.Syntax) is var (call, resume) && call != invariant)
            return new Jump(Copy(resume, afterFinally));

        int Follow(ControlFlowBranch branch) => branch.Destination is { } next ? Through(branch.FinallyRegions, Copy(next.Ordinal, afterFinally))
            : branch.Semantics == ControlFlowBranchSemantics.StructuredExceptionHandling ? afterFinally : Copy(Nowhere, Nowhere);
        if (block.ConditionalSuccessor is { } taken && block.FallThroughSuccessor is { } other && block.BranchValue is { } condition && value is not null)
        {
            (int then, int otherwise) = block.ConditionKind == ControlFlowConditionKind.WhenTrue ? (Follow(taken), Follow(other)) : (Follow(other), Follow(taken));
            return new Branch(emitter.At(condition), value, then, otherwise);
        }
        if (block.FallThroughSuccessor is { Semantics: ControlFlowBranchSemantics.Return, Destination: { } exit } returning && block.BranchValue is { } result)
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
            null => returns.TryGetValue(afterFinally, out Return? waiting) ? waiting : new Return(new(scope.Owner.Span, scope.Owner.Name, scope.Owner.Span, Mode.Real), null),
            { Semantics: ControlFlowBranchSemantics.Throw or ControlFlowBranchSemantics.Rethrow } => new Unwind(),
            var next => new Jump(Follow(next)),
        };
    }

    /// <summary>The condition, if the operation is the clause or the loop invariant that this body stands for.</summary>
    IOperation? Yields(IOperation operation) =>
        operation is IExpressionStatementOperation { Operation: IInvocationOperation call }
        && (call == invariant || (Annotations.SpecMember(call.TargetMethod) == "Bind" && scope.Program.Sources.IsClause(call.Syntax))) ? call.Arguments[0].Value : null;

    Operand? LowerOperations(Emitter emitter, BasicBlock block)
    {
        foreach (IOperation operation in Regions.OperationsOf(block))
        {
            try
            {
                if (Around(block).Any(region => region.Kind == ControlFlowRegionKind.TryAndCatch))
                    throw new NotModelledException("RgCheck cannot check 'catch'", operation.Syntax.Ancestors().OfType<TryStatementSyntax>().SelectMany(each => each.Catches).FirstOrDefault());
                if (Yields(operation) is { } condition)
                    return emitter.Value(condition);
                if (!IsWanted(operation))
                {
                    if (invariant is null && operation is IExpressionStatementOperation { Operation: IInvocationOperation call } && Annotations.SpecMember(call.TargetMethod) == "Invariant")
                        emitter.Emit(LoopInvariant(emitter, call));
                    continue;
                }
                if (gaps.Before.TryGetValue(operation, out SyntaxNode? next))
                    emitter.Emit(new Gap(emitter.At(next), Placement.Before));
                if (operation == block.BranchValue)
                    return LowerBranchValue(emitter, block, operation);
                if (!locks.TryEnter(emitter, operation))
                    emitter.Effect(operation);
                if (gaps.After.TryGetValue(operation, out SyntaxNode? previous))
                    emitter.Emit(new Gap(emitter.At(previous), Placement.After));
            }
            catch (NotModelledException refusal)
            {
                emitter.Emit(new Refusal(emitter.At(refusal.Syntax ?? operation.Syntax), refusal.Rule, refusal.Message));
                break;
            }
        }
        return null;
    }

    Operand? LowerBranchValue(Emitter emitter, BasicBlock block, IOperation value)
    {
        ControlFlowBranchSemantics? semantics = block.ConditionalSuccessor is null ? block.FallThroughSuccessor?.Semantics : null;
        if (semantics != ControlFlowBranchSemantics.Throw)
            return semantics == ControlFlowBranchSemantics.Return && scope.ReturnsByRef ? emitter.Address(value) : emitter.Value(value);
        if (value is IObjectCreationOperation { IsImplicit: true, Syntax: SwitchExpressionSyntax unmatched })
            emitter.Emit(new Demand(emitter.At(unmatched), Emitter.Truth(false), $"no arm of the switch on '{Sources.Excerpt(unmatched.GoverningExpression)}' may match"));
        else
        {
            emitter.Value(value);
            emitter.Emit(new Raise(emitter.At(value)));
        }
        return null;
    }

    LoopInvariant LoopInvariant(Emitter emitter, IInvocationOperation call)
    {
        var statement = call.Syntax.Parent as ExpressionStatementSyntax;
        SyntaxNode? loop = statement?.Parent is BlockSyntax body ? body.Parent : statement?.Parent;
        bool first = statement?.Parent is not BlockSyntax block || block.Statements.TakeWhile(each => each != statement).All(each => regions.Skipping(each) is not null);
        if (!first || loop is not (WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax or CommonForEachStatementSyntax))
            throw new NotModelledException("Invariant(…) must come first in the body of a loop", call.Syntax, Rule.InvalidAnnotation);
        Origin origin = emitter.At(call.Syntax, call.Arguments[0].Value.Syntax);
        return new(origin, emitter.Sources.SpanOf(loop), new("the loop invariant", origin.Span, owner => new([], new BodyLowering(new(scope.Program, scope.Substitution, owner, null, scope), graph, mode, call).Lower([]))));
    }
}
