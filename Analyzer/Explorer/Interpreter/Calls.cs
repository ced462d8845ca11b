using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Runs calls and returns.</summary>
sealed class Calls(Machine machine)
{
    CodeLibrary Library => machine.World.Library;

    public Flow Execute(Frame frame, Op op)
    {
        switch (op.Kind)
        {
            case OpKind.EnterFrame:
                frame.Slots[0] = AddressOfLocals(frame);
                return Flow.Next;
            case OpKind.Call:
                op.Callee ??= Library.CodeOf(op.Method!);
                Enter(op.Callee, frame, op.Inputs);
                return Flow.Moved;
            case OpKind.CallVirtual:
                return CallVirtual(frame, op);
            case OpKind.CallPointer or OpKind.CallBound:
                return CallIndirectly(frame, op);
            default:
                return Return(frame, op);
        }
    }

    /// <summary>Calls a helper on behalf of the running op.</summary>
    public void Enter(Method helper, params ReadOnlySpan<Value> arguments) =>
        arguments.CopyTo(Push(Library.CodeOf(helper)).AsSpan(Code.FirstParameterSlot));

    /// <summary>Makes the fences that a fix would put between two statements.</summary>
    public Flow BeginStatement(Frame frame, Op op)
    {
        if (!machine.Setup.HasBarriers)
            return Flow.Next;

        PayFences(frame);
        foreach (BarrierKind kind in machine.Setup.BarriersAt(op.Site, Placement.Before))
            machine.Issuer.Fence(kind);

        if (op.Site.Kind == SiteKind.Statement && machine.Setup.BarriersAt(op.Site, Placement.After).Any())
            frame.OwesFenceFor = op.Site;

        return Flow.Next;
    }

    /// <summary>Ends the running call, by a return or an exception.</summary>
    public void Leave()
    {
        Frame frame = machine.Frame;
        if (frame.Code.Promise != Promise.None && frame.FilterOf is null)
            NoteEndOfPromise(frame.Code.Promise);

        // The runtime's own code keeps no pointer to such a block.
        foreach (ObjectName block in frame.Blocks)
        {
            if (frame.Code.Owner != CodeOwner.Runtime || !machine.View.Private.Contains(block))
                machine.Allocator.Free(block, Strength.Plain);
        }

        machine.Stack.Pop();
    }

    static Value Uncertain(Value result) => result.IsPlain ? Value.Uncertain(result.Bits) : result;

    Value AddressOfLocals(Frame frame) =>
        frame.Code.AddressedSlots.Length > 0 && machine.World.Knowledge.Knows(Fact.ExposesLocals, frame.Code)
            ? machine.Allocator.NewStackBlock(frame.Slots.Length * Scalars.WordSize, isZeroed: true)
            : CallStack.AddressOf(machine.Stack.Depth);

    Flow CallVirtual(Frame frame, Op op)
    {
        Value receiver = frame.Slots[op.First];
        if (receiver.IsDeferred)
            return Flow.Wait;

        if (!op.Method!.IsVirtual || op.Method.Owner.IsValueType)
        {
            Addresses.Checked(receiver);
            op.Callee ??= Library.CodeOf(op.Method);
            Enter(op.Callee, frame, op.Inputs);
            return Flow.Moved;
        }

        ClrType type = Addresses.ObjectOf(receiver).Type!;
        if (op.Cache is not LastTarget last || last.Type != type)
        {
            Method target = machine.World.Types.Dispatch.Resolve(type, op.Method);
            last = new(type, Library.CodeOf(target), target.Owner.IsValueType);
            op.Cache = last;
        }

        Value[] slots = Enter(last.Code, frame, op.Inputs);
        if (last.Unboxes)
            slots[Code.FirstParameterSlot] = receiver.Plus(Layout.HeaderSize);

        return Flow.Moved;
    }

    Flow CallIndirectly(Frame frame, Op op)
    {
        Value pointer = frame.Slots[op.Inputs[^1]];
        if (pointer.IsDeferred || (op.Kind == OpKind.CallBound && frame.Slots[op.First].IsDeferred))
            return Flow.Wait;

        ReadOnlySpan<int> arguments = op.Inputs.AsSpan(..^1);
        if (pointer.Detail is Code invoker)
        {
            Enter(invoker, frame, arguments);
            return Flow.Moved;
        }

        if (Arithmetic.Usable(pointer).Detail is not Method method)
            throw pointer.IsZero
                ? RuntimeFault.NullReference()
                : new UnsupportedException(
                    $"'{FailurePart.Code}' calls native code, which RgCheck never runs; {UnsupportedException.UseStandIn}"
                );

        bool isBound = op.Kind == OpKind.CallBound;
        if (isBound && method.IsStatic && method.Parameters.Length < frame.Code.Method!.Parameters.Length)
            arguments = arguments[1..];

        Value[] slots = Enter(Library.CodeOf(method), frame, arguments);
        if (isBound && !method.IsStatic && method.Owner.IsValueType)
            slots[Code.FirstParameterSlot] = slots[Code.FirstParameterSlot].Plus(Layout.HeaderSize);

        return Flow.Moved;
    }

    Value[] Enter(Code callee, Frame caller, ReadOnlySpan<int> arguments)
    {
        Value[] slots = Push(callee, arguments.Length);
        for (int at = 0; at < arguments.Length; at++)
            slots[Code.FirstParameterSlot + at] = caller.Slots[arguments[at]];

        if (callee.ResumesAsyncMethod && slots[Code.FirstParameterSlot].Object is { IsPermanent: false } stateMachine)
            machine.Frame.WorksFor = stateMachine.Creator == machine.Identity.Name ? null : stateMachine.Creator;

        return slots;
    }

    /// <summary>Code that only refuses has no slots for its parameters.</summary>
    Value[] Push(Code callee, int argumentWords = 0)
    {
        if (machine.Log is not null)
            LogAsync(callee);

        if (callee.Promise != Promise.None)
            machine.World.Knowledge.Learn(Fact.PromisesProgress, null);

        machine.HasEnteredOtherCode |= callee.Owner != CodeOwner.Runtime;
        Frame caller = machine.Frame;
        var slots = new Value[Math.Max(callee.SlotCount, Code.FirstParameterSlot + argumentWords)];
        machine.Stack.Push(
            new(callee, slots)
            {
                Caller = caller.Blamed(),
                IsAsserting = caller.IsAsserting,
                WorksFor = caller.WorksFor,
            }
        );
        return slots;
    }

    void LogAsync(Code callee)
    {
        Code caller = machine.Frame.Code;
        if (caller.Owner == CodeOwner.User && callee.Method?.Name is "AwaitUnsafeOnCompleted" or "AwaitOnCompleted")
            machine.Log!.Add(new AwaitEvent(machine.Place, caller.Source));
        else if (
            callee is { Owner: CodeOwner.User, Method.Name: "MoveNext" }
            && caller.Owner != CodeOwner.User
            && caller.Method?.Name != "Start"
        )
            machine.Log!.Add(new ResumeEvent(callee.Source));
    }

    Flow Return(Frame frame, Op op)
    {
        PayFences(frame);
        if (machine.Stack.Depth == 0 && !machine.Issuer.Drain())
            return Flow.Wait;

        Leave();
        if (machine.Stack.IsEmpty)
            return Flow.Moved;

        Frame caller = machine.Frame;
        Op call = caller.Op;
        bool isUncertain = frame.HasGuessed && frame.Code.Method is { Result.HoldsReferences: false };
        for (int at = 0; at < call.TargetWords; at++)
        {
            Value result = frame.Slots[op.Inputs[at]];
            caller.Slots[call.Target + at] = isUncertain ? Uncertain(result) : result;
        }

        caller.Next++;
        return Flow.Moved;
    }

    void PayFences(Frame frame)
    {
        if (frame.OwesFenceFor is not { } statement)
            return;

        frame.OwesFenceFor = null;
        foreach (BarrierKind kind in machine.Setup.BarriersAt(statement, Placement.After))
            machine.Issuer.Fence(kind);
    }

    void NoteEndOfPromise(Promise promise)
    {
        Promise around = machine.Stack.PromiseBelow(machine.Stack.Depth);
        if (around == Promise.None)
            machine.Traits |= StepTraits.LeavesPromisingCall;

        if (promise == Promise.StarvationFree && around != Promise.StarvationFree)
            machine.Traits |= StepTraits.LeavesFairCall;
    }

    /// <summary>What a virtual call ran the last time.</summary>
    sealed record LastTarget(ClrType Type, Code Code, bool Unboxes);
}
