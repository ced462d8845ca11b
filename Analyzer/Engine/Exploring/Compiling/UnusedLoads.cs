using RgCheck.Engine.Exploring.Uses;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// Finds the loads that a compiler may delete; see <see cref="ValueUse"/>. Ghost code and assertions are not in the program
/// that ships, so they use nothing. They may still need the value, so such a load is made, but orders nothing.
/// </summary>
sealed class UnusedLoads(Codes codes)
{
    readonly Dictionary<Code, UseGraph> graphs = [];
    readonly Dictionary<Op, Fate> fates = [];

    /// <summary>How strong the load is that the thread is about to make.</summary>
    public Strength StrengthOf(Load load, MemoryRules model, List<Frame> frames)
    {
        bool mayOrder = load.Strength > Strength.Relaxed && !model.TakesCodeAsWritten;
        return mayOrder && !IsUsed(frames) ? Strength.Relaxed : load.Strength;
    }

    /// <summary>The client is taken to use every result.</summary>
    bool IsUsed(List<Frame> frames)
    {
        for (int depth = frames.Count - 1; depth >= 0; depth--)
        {
            Fate fate = FateOfResult(frames[depth]);
            if (fate != Fate.Returned)
                return fate == Fate.Used;

            if (depth == 0 || !frames[depth - 1].IsCalling)
                break;
        }

        return true;
    }

    Fate FateOfResult(Frame frame)
    {
        if (WritesPinned(frame.Code, frame.Op.Instruction))
            return Fate.Used;

        if (!fates.TryGetValue(frame.Op, out Fate fate))
        {
            fate = ValueUse.OfOutputs(GraphOf(frame.Code), frame.Next);
            fates[frame.Op] = fate;
        }

        return fate;
    }

    UseGraph GraphOf(Code code)
    {
        if (!graphs.TryGetValue(code, out UseGraph? graph))
        {
            graph = new([.. code.Ops.Select((_, at) => NodeOf(code, at))], FirstParameter: 0);
            graphs[code] = graph;
        }

        return graph;
    }

    UseGraph? GraphOfCallee(Procedure callee)
    {
        Code code = codes[callee];
        return callee.Body.Parameters.Any(code.Pinned.Contains) ? null : GraphOf(code);
    }

    UseNode NodeOf(Code code, int at)
    {
        Op op = code.Ops[at];
        Instruction instruction = op.Instruction;
        int[] successors = Successors(op, at);
        if (IsCompiledAway(instruction))
            return new(UseKind.Computation, [], [], successors);

        int[] outputs = Operands.Written(instruction) is { } target ? [code.SlotOf(target)] : [];
        int[] inputs = [.. Operands.Read(instruction).Select(code.SlotOf)];
        var node = new UseNode(KindOf(code, instruction), inputs, outputs, successors)
        {
            Handlers = op.Handler < 0 ? [] : [op.Handler],
            Addresses = instruction is Load ? op.Needed : [],
        };
        if (instruction is not Call call)
            return node;

        return node with
        {
            Inputs =
            [
                .. call.Arguments.Select(argument => argument is Local local ? code.SlotOf(local) : UseNode.NoSlot),
            ],
            Callee = () => GraphOfCallee(call.Callee),
        };
    }

    static bool IsCompiledAway(Instruction instruction) =>
        instruction is Gap or Mark or Assert or Assume or LoopClause
        || (instruction.Origin.Mode != Mode.Real && instruction is not Leave);

    static UseKind KindOf(Code code, Instruction instruction) =>
        instruction switch
        {
            _ when WritesPinned(code, instruction) => UseKind.Effect,
            Test => UseKind.Branch,
            Call => UseKind.Call,
            Leave => UseKind.Return,
            Goto => UseKind.Computation,
            Load load when CannotFail(load.Place) => UseKind.Computation,
            _ => Liveness.IsPure(code, instruction) ? UseKind.Computation : UseKind.Effect,
        };

    static bool WritesPinned(Code code, Instruction instruction) =>
        Operands.Written(instruction) is { } target && code.Pinned.Contains(target);

    static bool CannotFail(Place place) =>
        place switch
        {
            StaticPlace or IndirectPlace => true,
            MemberPlace member => CannotFail(member.Struct),
            ObjectPlace field => field.Instance is Local { Name: "this" },
            _ => false,
        };

    static int[] Successors(Op op, int at) =>
        op.Instruction switch
        {
            Goto or Test => [op.Then, op.Otherwise],
            Leave or Rethrow or Raise or Refusal => [],
            _ => [at + 1],
        };
}
