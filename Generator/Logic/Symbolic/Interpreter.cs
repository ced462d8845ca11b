using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Gives each instruction its effect on the walk.</summary>
static class Interpreter
{
    public const int MostInstructions = 100_000;

    const int DeepestCall = 48;

    public static PathState Bind(PathState path, Procedure procedure, IReadOnlyList<Value> arguments) =>
        path with
        {
            Private = path.Private.SetItems(
                procedure.Body.Parameters.Zip(arguments, (parameter, value) =>
                    new KeyValuePair<Root, Value>(new LocalRoot(parameter), value)
                )
            ),
        };

    /// <summary>Walks the frame's procedure from the current path. Its exits are left in the frame.</summary>
    public static void Run(this Walk walk, Frame frame, IReadOnlyList<Value> arguments)
    {
        Frame outer = walk.Frame;
        (walk.Frame, walk.Path) = (frame, Bind(walk.Path, frame.Procedure, arguments));
        Pointers.DeclareLocals(walk, frame.Procedure);
        BlockingRule.NoteCall(walk, frame);
        try
        {
            RegionRule.Around(walk, frame, new Flow(walk, frame.Procedure.Body).Run);
        }
        catch (RefusedException refusal)
        {
            walk.Report(refusal.Rule, refusal.Message, frame.Procedure.Span);
        }
        walk.Frame = outer;
    }

    public static void Execute(this Walk walk, IEnumerable<Instruction> instructions)
    {
        foreach (Instruction instruction in instructions.TakeWhile(_ => !walk.Path.IsDead))
        {
            bool wasInGhostCode = walk.IsInGhostCode;
            walk.IsInGhostCode |= instruction.Origin.Mode.HasFlag(Mode.Ghost);
            try
            {
                if (++walk.Plan.Work > MostInstructions)
                    walk.Path = PathState.Dead;
                else
                    walk.Execute(instruction);
            }
            catch (RefusedException refusal)
            {
                walk.Report(refusal.Rule, refusal.Message, instruction.Origin.Span);
                walk.Path = PathState.Dead;
            }
            walk.IsInGhostCode = wasInGhostCode;
        }
    }

    public static Value? Inline(
        this Walk walk,
        Procedure callee,
        IReadOnlyList<Value> arguments,
        Mode mode,
        SourceSpan site
    )
    {
        Frame caller = walk.Frame;
        if (caller.Stack().Any(frame => frame.Procedure == callee))
            throw RefusedException.Unsupported(
                $"'{callee.Name}' is recursive, so it cannot be inlined; give it a contract"
            );
        if (caller.Stack().Count() > DeepestCall)
            throw new RefusedException(
                Rule.Undecided,
                $"calls are nested more than {DeepestCall} deep here; give one of the methods a contract"
            );
        var frame = new Frame(
            callee,
            caller,
            mode,
            mode == Mode.Real ? Bind(walk.Path, callee, arguments) : caller.Entry,
            mode == Mode.Real ? null : caller.Result
        )
        {
            CallSite = site,
        };
        walk.Run(frame, arguments);
        PathState Forget(PathState path) =>
            path with
            {
                Private = path.Private.RemoveRange(
                    path.Private.Keys.Where(root => root is LocalRoot local && local.Local.Owner == callee)
                ),
            };
        caller.Raised.AddRange(frame.Escaped.Select(Forget));
        List<Exit> exits = [.. frame.Returns.Select(exit => exit with { Path = Forget(exit.Path) })];
        foreach (
            Exit exit in exits.Concat(
                frame.Escaped.Select(path => new Exit(Forget(path), null, new(site, "", site, mode)))
            )
        )
            walk.CheckLifetime(callee, exit);
        return walk.Join(exits);
    }

    static void Execute(this Walk walk, Instruction instruction)
    {
        Origin origin = instruction.Origin;
        switch (instruction)
        {
            case not null when walk.ModeOf(origin) == Mode.Old || walk.ModeOf(origin).HasFlag(Mode.Old | Mode.Compiled):
                throw RefusedException.Invalid("Old has a meaning only in specifications and ghost code");
            case Assign assign:
                walk.Define(assign.Target, walk.Evaluate(assign.Value, assign.Target, origin));
                break;
            case Load load:
                walk.Define(load.Target, walk.Load(load));
                break;
            case Store store:
                walk.Store(store);
                break;
            case Update update:
                walk.Define(update.Target, walk.Update(update));
                break;
            case FillArray fill:
                walk.Fill(fill);
                break;
            case Leak leak:
                TrackedReferences.Untrack(walk.ValueOf(leak.Value));
                break;
            case OutsideCall call:
                OutsideCallRule.CheckUnrelated(walk, origin);
                BlockingRule.CallOut(walk, origin, call.Promise);
                break;
            case Sleep sleep:
                BlockingRule.Sleep(walk, sleep);
                break;
            case Signal signal:
                SignalRule.Wake(walk, origin, LockKind.Contract, signal.Condition, signal.WakesAll);
                break;
            case Free free:
                AllocationRule.Free(walk, free);
                break;
            case LockOperation operation:
                LockRule.Operate(walk, operation);
                break;
            case LayerCall call:
                walk.Define(call.Target, LayerRule.Call(walk, call));
                break;
            case ListOperation operation:
                ListRule.Operate(walk, operation);
                break;
            case CpuOperation operation:
                walk.Define(operation.Target, CpuRule.Operate(walk, operation));
                break;
            case Call call:
                walk.Define(call.Target, CallRule.Call(walk, call));
                break;
            case When guarded:
                Term condition = walk.TermOf(guarded.Condition);
                walk.Cases<ImmutableArray<Instruction>>(
                    [(condition, guarded.Body), (Formula.Not(condition), [])],
                    body =>
                    {
                        walk.Execute(body);
                        return null;
                    }
                );
                break;
            case Fence
            or Mark
            or Assert
            or Assume
            or LoopClause
            or Bound when walk.Frame.Mode != Mode.Real || (instruction is Fence && !walk.IsReal(origin)):
                throw RefusedException.Invalid($"'{origin.Text}' cannot be part of ghost code or of a specification");
            case Fence fence:
                walk.Record(id => new FenceEvent(id, fence.Kind, origin.Span));
                break;
            case Mark mark:
                RegionRule.Mark(walk, mark);
                break;
            case Gap gap when walk.IsReal(origin) && walk.Plan.Type.Model.IsWeak:
                walk.Record(id => new GapEvent(id, gap.Placement, origin.Span));
                break;
            case Bound bound:
                BoundRule.Declare(walk, bound);
                break;
            case Gap or LoopMeasure:
                break;
            case Raise:
                walk.Throw(origin);
                break;
            case Demand demand when demand.Condition is Constant { Value.IsZero: true } && !walk.Runs(origin):
                walk.Throw(origin);
                break;
            case Demand demand:
                walk.Demand(origin, walk.TermOf(demand.Condition), demand.Failure);
                break;
            case Assert assert:
                AssertionRule.Assert(walk, origin, walk.TermOf(assert.Condition));
                break;
            case LoopInvariant invariant:
                AssertionRule.Assert(walk, origin, walk.Holds(invariant.Condition, [], Mode.Specification));
                break;
            case Assume assume:
                AssertionRule.Assume(walk, origin, walk.TermOf(assume.Condition));
                break;
            case Refusal refusal:
                throw new RefusedException(refusal.Rule, refusal.Message);
            default:
                throw RefusedException.Unsupported($"the prover has no rule for '{origin.Text}'");
        }
    }

    static void Define(this Walk walk, Local? target, Value? value)
    {
        if (target is null || value is null || walk.Path.IsDead)
            return;

        HeapRule.NoteAddresses(walk.Plan, target, value);
        walk.Set(new LocalRoot(target), value);
    }

    static void Throw(this Walk walk, Origin origin)
    {
        if (walk.IsReal(origin) || walk.Depth > 0)
            walk.Frame.Raised.Add(walk.Path);
        else
            walk.Prove(
                new(Rule.Safety, "ghost code may throw here", origin.Span),
                $"the ghost code on line {origin.Span.Line}",
                Formula.False
            );
        walk.Path = PathState.Dead;
    }
}
