using System.Collections.Immutable;
using System.Reflection.Metadata;
using RgCheck.Explorer.Heap;
using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Metadata;
using RgCheck.Explorer.Translation;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Lowering.Traces;
using Barrier = RgCheck.Tests.Lowering.Traces.Barrier;

namespace RgCheck.Tests.Lowering.Compiled;

/// <summary>Runs one method's IL in the explorer's interpreter, an op at a time, and records its trace.</summary>
sealed class CompiledRun
{
    const int MostSteps = 200;
    const int MostOps = 20_000;

    readonly Method method;
    readonly Machine machine;
    readonly Surroundings surroundings;
    readonly OpLoop loop;
    readonly StandIns standIns;
    readonly List<Step> steps = [];

    CompiledRun(World world, Method method, Random random)
    {
        this.method = method;
        Code caller = CallerOf(method);
        ObjectName name = world.Names.Allocated(0, null, new(Storage.Thread, null, Layout.HeaderSize), 0);
        var frame = new Frame(caller, new Value[caller.SlotCount]);
        var thread = new ThreadSnapshot(new(name, 1, null, false), ThreadRole.Main, [frame]) { IsAlone = true };
        machine = new(world, Setup.AsWritten(MemoryRules.Arm64), new(Memory.Empty), thread);
        surroundings = new(machine, random, changesIn: random.Next(2, 8));
        loop = new(machine);
        standIns = new(machine, surroundings, random, steps);
    }

    public static Trace Record(World world, Method method, Random random) =>
        new CompiledRun(world, method, random).Record();

    /// <summary>Calls the method, and catches whatever it throws. It returns at op 1, or after a throw at op 2.</summary>
    static Code CallerOf(Method method)
    {
        var builder = new CodeBuilder(new("the caller"));
        Operand[] arguments = [.. method.Parameters.Select(builder.Reserve)];
        var handler = new Region
        {
            Number = 0,
            Kind = ExceptionRegionKind.Catch,
            Caught = method.Owner.Types.Object,
            Handler = new(0),
            ExceptionSlot = builder.Reserve(1),
            ResumeSlot = builder.Reserve(1),
        };
        builder.Protection = [handler];
        builder.Call(method, arguments);
        builder.Protection = [];
        builder.Return();
        builder.Mark(handler.Handler);
        builder.Return();
        return builder.Finish(null);
    }

    Trace Record()
    {
        Frame caller = machine.Frame;
        List<ImmutableArray<Datum>> arguments = [];
        int slot = Code.FirstParameterSlot;
        foreach (ClrType type in method.Parameters)
        {
            bool isReceiver = arguments.Count == 0 && !method.IsStatic;
            arguments.Add(isReceiver ? PassReceiver(caller, type) : Pass(caller, slot, type));
            slot += type.Words;
        }

        Ending ending = Run();
        ImmutableArray<Datum> result = ending == Ending.Returns ? ResultIn(caller) : [];
        return new([.. arguments], [.. steps], ending, result);
    }

    ImmutableArray<Datum> PassReceiver(Frame caller, ClrType type)
    {
        ClrType owner = method.Owner;
        if (method.IsConstructor)
        {
            caller.Slots[Code.FirstParameterSlot] = owner.IsValueType
                ? machine.Allocator.NewBlock(Storage.NativeMemory, owner.Size, 0, isZeroed: true)
                : Value.Reference(machine.Allocator.NewObject(owner));
            return [];
        }

        Value receiver = owner.IsValueType ? surroundings.Invent(type) : surroundings.InventObject(type);
        caller.Slots[Code.FirstParameterSlot] = receiver;
        return [surroundings.Publish(receiver, type)];
    }

    ImmutableArray<Datum> Pass(Frame caller, int slot, ClrType type)
    {
        if (type.Scalar != Scalar.None)
            caller.Slots[slot] = surroundings.Invent(type);
        foreach (ScalarField field in type.Scalar == Scalar.None ? ScalarFields.OfVariable(type) : [])
            machine.Variables.Write(
                AddressOf(slot, field),
                field.Type.Scalar,
                surroundings.Invent(field.Type),
                Strength.Plain,
                0
            );

        // A proof trusts its callers to pass no nullable that has bits of a value, and no value.
        if (type.NullableOf is not null && (caller.Slots[slot].Bits & 1) == 0)
            caller.Slots.AsSpan(slot, type.Words).Clear();
        return Publish(slot, type);
    }

    ImmutableArray<Datum> ResultIn(Frame caller) =>
        method.IsConstructor
            ? Publish(Code.FirstParameterSlot, method.Parameters[0])
            : Publish(caller.Code.Ops[0].Target, method.Result);

    static Value AddressOf(int slot, ScalarField field) =>
        CallStack.AddressOf(0).Plus((slot * Scalars.WordSize) + field.Offset);

    ImmutableArray<Datum> Publish(int slot, ClrType type) =>
        [
            .. from field in ScalarFields.OfVariable(type)
            let value = machine.Variables.Read(AddressOf(slot, field), field.Type.Scalar, Strength.Plain, 0)
            select surroundings.Publish(value, field.Type),
        ];

    Ending Run()
    {
        try
        {
            for (int count = 0; count < MostOps && steps.Count < MostSteps; count++)
            {
                Frame frame = machine.Frame;
                if (machine.Stack.Depth == 0 && frame.Next > 0)
                    return frame.Next == 1 ? Ending.Returns : Ending.Throws;
                if (IsFault(frame))
                    return Ending.Faults;

                Flow flow = Execute(frame, frame.Op);
                if (flow == Flow.Wait)
                    return Ending.IsLost;
                if (flow == Flow.Next)
                    frame.Next++;
            }
            return Ending.IsCut;
        }
        catch (RuntimeFault)
        {
            return Ending.Faults;
        }
        catch (Exception stopped) when (stopped is FailureException or UnsupportedException)
        {
            return Ending.IsLost;
        }
    }

    /// <summary>Whether the op throws an exception that the user has not written, nor asked for with a <c>ThrowIf</c>.</summary>
    bool IsFault(Frame frame)
    {
        if (frame.Op.Kind != OpKind.Throw)
            return false;
        if (frame.Slots[frame.Op.First].Object?.Type?.Name == "SwitchExpressionException")
            return true;

        bool isWritten = ScalarFields.IsUsers(frame.Code.Method!.Owner);
        return !isWritten && !machine.Stack.Frames.Any(each => StandIns.IsGuardClause(each.Code.Method));
    }

    Flow Execute(Frame frame, Op op)
    {
        switch (op.Kind)
        {
            case OpKind.Load or OpKind.Store or OpKind.Update:
                return Access(frame, op);
            case OpKind.Fence:
                steps.Add(new Barrier(op.Barrier));
                return Flow.Next;

            // The surroundings invent the static fields.
            case OpKind.InitializeType when op.Type!.Template!.Assembly.Owner == CodeOwner.User:
                return Flow.Next;
            case OpKind.Call when IsFormatting(op.Method):
                ReadToFormat(frame.Slots[op.First], op.Method!.Owner);
                return standIns.TryCall(frame, op) ? Flow.Next : Flow.Wait;
            case OpKind.Call or OpKind.CallVirtual when standIns.TryCall(frame, op):
                return Flow.Next;
            default:
                return loop.Execute(frame, op);
        }
    }

    Flow Access(Frame frame, Op op)
    {
        List<SharedCell> cells = surroundings.CellsAt(frame.Slots[op.First].Plus(op.Offset), op.Type!.Size);
        cells.ForEach(op.Kind == OpKind.Store ? surroundings.NoteWrite : surroundings.Disturb);
        cells.RemoveAll(cell => cell.Field.HoldsLayer);
        Datum? old = op.Kind == OpKind.Update && cells.Count == 1 ? surroundings.Look(cells[0]) : null;

        Flow flow = loop.Execute(frame, op);

        foreach (SharedCell cell in cells)
        {
            Datum value = surroundings.Look(cell);
            steps.Add(
                op.Kind switch
                {
                    OpKind.Load => new Read(cell.Name, op.Strength, value) { IsIdle = IsIdle(frame, op) },
                    OpKind.Store => new Write(cell.Name, op.Strength, value),
                    _ => new AtomicUpdate(cell.Name, op.Strength, old!, value),
                }
            );
        }
        return flow;
    }

    static bool IsFormatting(Method? callee) =>
        callee is { Name: "ToString", Owner: { IsValueType: true, Scalar: not Scalar.None } };

    /// <summary>The read that a number's <c>ToString</c> makes of its receiver.</summary>
    void ReadToFormat(Value address, ClrType type)
    {
        foreach (SharedCell cell in surroundings.CellsAt(address, type.Size))
        {
            surroundings.Disturb(cell);
            steps.Add(new Read(cell.Name, Strength.Plain, surroundings.Look(cell)));
        }
    }

    static bool IsIdle(Frame frame, Op load) =>
        load.Strength == Strength.Plain && !frame.Code.Liveness.IsUsed(frame.Next);
}
