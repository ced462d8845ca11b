using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Calls, returns and exceptions.</summary>
static class Calling
{
    const int Deepest = 200;

    public static IEnumerable<Value> Captured(this Machine machine, Code callee) =>
        callee.Captures.Select(local => machine.Frame.Slots[machine.Frame.Code.SlotOf(local)]);

    public static bool Call(
        this Machine machine,
        Code code,
        Value[] arguments,
        IEnumerable<Value> captured,
        bool isAlone = false,
        CallStart? start = null
    )
    {
        List<Frame> frames = machine.Thread.Frames;
        if (code.Boxed.Count > 0 && Array.Exists(arguments, argument => argument.IsDeferred))
            return false;
        if (frames.Count >= Deepest)
            throw new FailureException(Rule.Undecided, $"calls are nested more than {Deepest} deep here");
        var frame = new Frame(code, new Value[code.SlotCount], isAlone || machine.Thread.IsAlone)
        {
            Start = start ?? machine.Session.Client.Contracts.Enter(machine, code, arguments),
        };
        ImmutableArray<Local> parameters = code.Procedure.Body.Parameters;
        Array.Copy(arguments, frame.Slots, parameters.Length);
        int next = parameters.Length;
        foreach (Value value in captured)
            frame.Slots[next++] = value;
        if (frames.Count > 0)
            frames[^1].IsCalling = !isAlone;
        frames.Add(frame);
        foreach (
            Local local in code.Boxed.Count == 0
                ? []
                : code.Locals.Where(local => local.Owner == code.Procedure && code.Boxed.Contains(local))
        )
            machine.Declare(
                local,
                parameters.Contains(local) ? frame.Slots[code.SlotOf(local)] : machine.Default(local.Type)
            );
        for (int i = 0; i < parameters.Length && frame.Start is { Mode: Mode.Real }; i++)
            machine.Watch(parameters[i], arguments[i]);
        return true;
    }

    static void Declare(this Machine machine, Local local, Value value) =>
        machine.Frame.Slots[machine.Frame.Code.SlotOf(local)] = new(
            ValueKind.Address,
            Objects.ElementCell(machine.Box(local, value))
        );

    public static void Return(this Machine machine, Value result)
    {
        machine.Session.Client.Contracts.Leave(machine, result);
        machine.Pop();
        machine.Result = result;
        if (machine.Thread.Frames.Count == 0 || !machine.Frame.IsCalling)
            return;
        Frame caller = machine.Frame;
        if (Operands.Written(caller.Op.Instruction) is { } target)
            caller.Slots[caller.Code.SlotOf(target)] = result;
        (caller.IsCalling, caller.Next) = (false, caller.Next + 1);
    }

    /// <summary>Follows an explicit <c>throw</c> to the next <c>finally</c>. Nothing catches it.</summary>
    public static void Unwind(this Machine machine)
    {
        while (machine.Frame.Op.Handler < 0)
        {
            if (machine.Thread.Frames is [_] or [.., { IsCalling: false }, _])
                throw new AbandonedException();
            machine.Pop();
        }
        Frame frame = machine.Frame;
        frame.IsCalling = false;
        frame.Next = frame.Op.Handler;
    }

    // A local that a pointer was made to ends with its call, as does a stackalloc.
    public static void Pop(this Machine machine)
    {
        Frame frame = machine.Frame;
        if (
            frame.Code.Procedure.Promise != Promise.None
            || (machine.Thread.Frames.Count == 1 && frame.Start is { Mode: Mode.Real })
        )
        {
            Promise around = machine
                .Thread.Frames.Take(machine.Thread.Frames.Count - 1)
                .Select(outer => outer.Code.Procedure.Promise)
                .DefaultIfEmpty()
                .Max();
            machine.LeftCall |= around == Promise.None;
            machine.LeftFairCall |=
                frame.Code.Procedure.Promise == Promise.StarvationFree && around != Promise.StarvationFree;
        }
        if (frame.Start is { Mode: Mode.Real } start)
            machine.Poke(machine.RegionCell(machine.Me), start.Region);
        foreach (
            Local local in frame
                .Code.Pointed.Concat(frame.Code.Stacked)
                .Where(local =>
                    local.Owner == frame.Code.Procedure && frame.Slots[frame.Code.SlotOf(local)].Object != 0
                )
        )
            machine.Release(frame.Slots[frame.Code.SlotOf(local)], Strength.Plain);
        machine.Thread.Frames.RemoveAt(machine.Thread.Frames.Count - 1);
    }

    /// <summary>Writes every cell of a block as freed, so that a use that races with the free is found like any other.</summary>
    public static void Release(this Machine machine, Value block, Strength strength)
    {
        Shape shape = machine.Objects[block.Object];
        for (int i = 0; i < shape.Length * shape.Width; i++)
            machine.Store(block with { Bits = block.Bits + i }, DataType.Word, strength, new(ValueKind.Freed));
    }
}
