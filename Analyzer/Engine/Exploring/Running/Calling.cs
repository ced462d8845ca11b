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

    public static Procedure Resolve(this Machine machine, Value receiver, object method) =>
        receiver.IsNull
            ? throw new ThrownException(nameof(NullReferenceException), "goes through null")
            : machine.TypeOf(receiver)?.Resolve(method)
                ?? throw new FailureException(
                    Rule.Unsupported,
                    $"RgCheck has neither the source nor a model of what '{machine.Origin.Text}' calls on a '{machine.TypeOf(receiver)?.Name ?? "string"}'"
                );

    /// <summary>False if the thread must wait for an argument.</summary>
    public static bool Dispatch(this Machine machine, Dispatch call)
    {
        Value[] arguments = [.. call.Arguments.Select(machine.Get)];
        if (call.Method is { } method)
            return machine.Call(machine.Session.Codes[machine.Resolve(arguments[0], method)], arguments, []);
        var closure = (Closure)machine.Present(call.Arguments[0]).Extra!;
        int bound = closure.HasReceiver ? 1 : 0;
        Value[] reached = Array.ConvertAll(closure.Bound, value =>
            value with
            {
                Taint = value.Object == 0 ? Taint.None : arguments[0].Taint,
            }
        );
        return machine.Call(closure.Code, [.. reached.Take(bound), .. arguments.Skip(1)], reached.Skip(bound));
    }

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
        if (
            frames.Count > 0
            && !isAlone
            && code.Procedure.Initializer?.Invoke() is { } initializer
            && machine.Initialize(initializer)
        )
            return true;
        if (frames.Count >= Deepest)
            throw new FailureException(Rule.Undecided, $"calls are nested more than {Deepest} deep here");
        var frame = new Frame(code, new Value[code.SlotCount], isAlone || machine.Thread.IsAlone)
        {
            Start = start ?? machine.Session.Client?.Contracts.Enter(machine, code, arguments),
        };
        ImmutableArray<Local> parameters = code.Procedure.Body.Parameters;
        for (int i = 0; i < parameters.Length; i++)
        {
            // A struct's method that is called on a box works on what the box holds.
            bool unboxes = parameters[i].Type is ByRefType && arguments[i].Kind == ValueKind.Object;
            frame.Slots[i] = unboxes
                ? new(ValueKind.Address, Objects.ElementCell(arguments[i].Object), null, arguments[i].Taint)
                : arguments[i];
        }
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

    public static void Declare(this Machine machine, Local local, Value value) =>
        machine.Frame.Slots[machine.Frame.Code.SlotOf(local)] = new(
            ValueKind.Address,
            Objects.ElementCell(machine.Box(local, null, value))
        );

    /// <summary>Starts a static constructor unless that has been done, and tells whether it did. The operation then runs again.</summary>
    public static bool Initialize(this Machine machine, Procedure constructor)
    {
        long started = machine.Objects.FieldCell(Objects.Statics, constructor);
        if (!machine.Peek(started).IsNull)
            return false;
        machine.Poke(started, Value.Truth(true));
        machine.Recording?.IsSpoilt = true;
        if (!machine.Thread.IsAlone)
            machine.Thread.BeforeStatics = machine.Memory;
        return machine.Call(machine.Session.Codes[constructor], [], [], isAlone: true);
    }

    /// <summary>
    /// A static constructor runs in one step, when it is first needed. That loses nothing if it writes only its own
    /// fields and new objects, and all else that it uses is used by no thread, or never written.
    /// </summary>
    public static void CheckStaticConstructor(this Machine machine, Entry access)
    {
        const int AnyConstructor = 31;
        int owner = Objects.OwnerOf(access.Cell);
        bool isOwn = Objects.IsPermanent(owner)
            ? machine.Thread.Frames.Exists(frame =>
                frame.Code.Procedure == machine.Objects.FieldAt(access.Cell)?.Initializer
            )
                || owner != Objects.Statics
            : machine.Thread.BeforeStatics?.Has(Objects.Presence(owner)) != true;
        if (
            !isOwn
            && (
                access.Kind == AccessKind.Write
                || machine.Contention.NoteUse(access.Cell, AnyConstructor, access.Kind != AccessKind.Read)
            )
        )
            throw new FailureException(
                Rule.Unsupported,
                $"a static constructor may race on '{access.Origin.Text}'; use its type in the scenario's constructor first"
            );
    }

    public static void Return(this Machine machine, Value result)
    {
        machine.Session.Client?.Contracts.Leave(machine, result);
        machine.Pop();
        machine.Result = result;
        if (machine.Thread.Frames.Count == 0 || !machine.Frame.IsCalling)
            return;
        Frame caller = machine.Frame;
        if (Operands.Written(caller.Op.Instruction) is { } target)
            caller.Slots[caller.Code.SlotOf(target)] = result;
        (caller.IsCalling, caller.Next) = (false, caller.Next + 1);
    }

    /// <param name="what">What the running code does, if the runtime throws.</param>
    public static void Throw(this Machine machine, Value exception, string? what)
    {
        Origin origin = machine.Origin;
        string type = machine.TypeOf(exception)?.Name ?? "exception";
        machine.Unwind(
            exception with
            {
                Extra = new FailureException(
                    Rule.Safety,
                    what is null ? $"the {type} from '{origin.Text}' is never caught" : $"{what} ({type})",
                    origin.Span
                ),
            }
        );
    }

    public static void Throw(this Machine machine, string type, string what) =>
        machine.Throw(
            new Value(
                ValueKind.Object,
                machine.Allocate(
                    type,
                    new(machine.Session.Harness.Exception(type) ?? throw new FailureException(Rule.Safety, what))
                )
            ),
            what
        );

    public static void Unwind(this Machine machine, Value exception)
    {
        while (machine.Frame.Op.Handler < 0)
        {
            if (machine.Thread.Frames is [_] or [.., { IsCalling: false }, _])
                throw exception.Extra as Exception ?? new AbandonedException();
            machine.Pop();
        }
        Frame frame = machine.Frame;
        (frame.Exception, frame.IsCalling, frame.Next) = (exception, false, frame.Op.Handler);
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
            machine.Recording?.IsSpoilt = true;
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
