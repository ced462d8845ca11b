using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Walks the blocks of one call in order, and joins the paths that meet at each.</summary>
sealed class Flow(Walk walk, Body body)
{
    readonly FlowShape shape = FlowShape.Of(body);

    /// <summary>The paths that wait at each block.</summary>
    public Dictionary<int, PathState> Waiting { get; } = [];

    /// <summary>Whether the last branch went one way whatever the state.</summary>
    public bool LastBranchWasFixed { get; private set; }

    public void Run()
    {
        if (!shape.IsReducible)
            throw RefusedException.Unsupported(
                $"'{walk.Frame.Procedure.Name}' has a goto that enters a loop in the middle"
            );
        Send(0, walk.Path);
        RunBlocks(_ => true);
    }

    public void Send(int block, PathState path)
    {
        if (!path.IsDead)
            Waiting[block] = PathState.Join(Take(block), path);
    }

    public PathState Take(int block) =>
        Waiting.TryGetValue(block, out PathState? path) && Waiting.Remove(block) ? path : PathState.Dead;

    public void RunBlocks(Func<int, bool> included)
    {
        foreach (int block in shape.Order)
        {
            if (!Waiting.ContainsKey(block) || !included(block))
                continue;
            if (shape.Loops.TryGetValue(block, out Loop? loop))
                new LoopRule(walk, this, loop, body).Run();
            else
                RunBlock(block);
        }
    }

    public void RunBlock(int index)
    {
        Block block = body.Blocks[index];
        Frame frame = walk.Frame;
        walk.Path = Take(index);
        walk.Execute(block.Instructions.Where(instruction => !shape.HoldsAtAHead(instruction)));
        LastBranchWasFixed = false;
        if (!walk.Path.IsDead)
            Leave(block.End);
        foreach (PathState raised in frame.Raised)
        {
            if (block.OnThrow is { } handler)
                Send(handler, raised);
            else
                frame.Escaped.Add(raised);
        }
        frame.Raised.Clear();
    }

    void Leave(Terminator end)
    {
        switch (end)
        {
            case Jump jump:
                Send(jump.Target, walk.Path);
                break;
            case Branch branch:
                Fork(branch);
                break;
            case Return exit:
                walk.Frame.Returns.Add(
                    new(walk.Path, exit.Value is null ? null : walk.ValueOf(exit.Value), exit.Origin)
                );
                break;
            default:
                walk.Frame.Raised.Add(walk.Path);
                break;
        }
    }

    void Fork(Branch branch)
    {
        Term condition = walk.TermOf(branch.Condition);
        LastBranchWasFixed = condition.IsConstant;
        ImmutableArray<int> mentioned =
            walk.IsReal(branch.Origin) && !walk.Plan.Type.Model.KeepsOtherPairs
                ? walk.Dependencies.Mentioned(condition)
                : [];
        if (!mentioned.IsEmpty)
            walk.Record(id => new BranchEvent(id, walk.Dependencies.OfCondition(condition), mentioned));
        PathState start = walk.Path;
        foreach (
            (int target, Term taken) in new[] { (branch.Then, condition), (branch.Otherwise, Formula.Not(condition)) }
        )
        {
            walk.Path = start.Where(taken);
            if (!mentioned.IsEmpty)
                walk.Record(id => new Waypoint(id));
            Send(target, walk.Path);
        }
    }
}
