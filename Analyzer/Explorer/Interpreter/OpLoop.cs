using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>What the loop does after an op.</summary>
enum Flow
{
    /// <summary>It runs the frame's next op.</summary>
    Next,

    /// <summary>The op has itself said which runs next.</summary>
    Moved,

    /// <summary>The thread stops, and runs the same op again in a later step.</summary>
    Wait,
}

/// <summary>Runs the ops of one thread for as long as it can.</summary>
sealed class OpLoop(Machine machine)
{
    /// <summary>A loop that spins on a quiet location must let the others run, or the location would never be seen to race.</summary>
    const int RoundsBeforeYielding = 256;

    const int OperationsBeforeYielding = 100_000;

    readonly Calculations calculations = new(machine);
    readonly Calls calls = new(machine);
    readonly ObjectOps objects = new(machine);
    readonly Exceptions exceptions = new(machine);
    int rounds;
    int operations;

    public void Run()
    {
        machine.Status = ThreadStatus.Waiting;
        machine.View.Pending.RemoveAll(static access => access.IsHoisted);
        Assertions.JudgeOpen(machine);
        while (!TryRun()) { }

        machine.Operations += operations;
    }

    /// <summary>False if an op has failed in a way that the explored code goes on from.</summary>
    bool TryRun()
    {
        try
        {
            RunUntilStopped();
            return true;
        }
        catch (RuntimeFault fault)
        {
            exceptions.Raise(fault);
        }
        catch (UnsupportedException unsupported)
        {
            if (!UnrunnableInitializers.TrySkip(machine, unsupported.Message))
                throw;
        }

        return false;
    }

    void RunUntilStopped()
    {
        CallStack stack = machine.Stack;
        while (!stack.IsEmpty && !machine.Issuer.MustWait())
        {
            Frame frame = stack.Top;
            Flow flow = Execute(frame, frame.Op);
            if (flow == Flow.Wait)
                return;

            if (flow == Flow.Next)
                frame.Next++;

            operations++;
            if (flow == Flow.Moved && ShouldYield())
            {
                machine.Status = machine.Issuer.MustWait() ? ThreadStatus.Waiting : ThreadStatus.Spinning;
                return;
            }
        }
    }

    bool ShouldYield()
    {
        // No store moves above a loop, so a trial ends at one.
        if (machine.Trials is not null && rounds > 0)
            return true;

        return operations >= OperationsBeforeYielding || (rounds >= RoundsBeforeYielding && !machine.View.IsAlone);
    }

    /// <summary>Runs the frame's current op, and no more.</summary>
    public Flow Execute(Frame frame, Op op)
    {
        Value[] slots = frame.Slots;
        switch (op.Kind)
        {
            case OpKind.Constant:
                slots.AsSpan(op.Target, op.TargetWords).Fill(op.Constant);
                return Flow.Next;
            case OpKind.Copy when op.IsDecision && slots[op.First].Kind == ValueKind.Uncertain:
                return Decide(frame, op);
            case OpKind.Copy:
                for (int at = 0; at < op.TargetWords; at++)
                    slots[op.Target + at] = slots[op.First + at];

                return Flow.Next;
            case OpKind.Compute:
                return calculations.Compute(frame, op);
            case OpKind.Jump:
                return JumpTo(frame, op.Then!);
            case OpKind.Branch:
                return Branch(frame, op);
            case OpKind.Load:
                return machine.Variables.Load(frame, op);
            case OpKind.Store:
                return machine.Variables.Store(frame, op);
            case OpKind.Update:
                return machine.Variables.Update(frame, op);
            case OpKind.Slice:
                Variables.Slice(frame, op);
                return Flow.Next;
            case OpKind.Fence:
                machine.Issuer.Fence(op.Barrier);
                return Flow.Next;
            case OpKind.Use:
                return Flow.Next;
            case OpKind.Statement:
                return calls.BeginStatement(frame, op);
            case OpKind.Native:
                return NativeMethods.Run(machine, frame, op);
            case OpKind.EnterFrame or (>= OpKind.Call and <= OpKind.Return):
                return calls.Execute(frame, op);
            case >= OpKind.Throw and <= OpKind.EndFilter:
                return exceptions.Execute(frame, op);
            case OpKind.InitializeType:
                return StaticConstructors.Ensure(machine, calls, op);
            case OpKind.Refuse:
                throw new UnsupportedException(op.Text!);
            default:
                return objects.Execute(frame, op);
        }
    }

    Flow Decide(Frame frame, Op op)
    {
        if (machine.Choose() is not { } answer)
            return Flow.Wait;

        frame.Slots[op.First] = Value.Truth(answer);
        frame.Slots[op.Target] = Value.Truth(answer);
        return Flow.Next;
    }

    Flow Branch(Frame frame, Op op)
    {
        Value condition = frame.Slots[op.First];
        if (condition.IsDeferred)
        {
            Hoisting.Hoist(machine);
            return Flow.Wait;
        }

        if (calculations.Truth(frame, op, condition) is not { } isTrue)
            return Flow.Wait;

        return JumpTo(frame, isTrue ? op.Then! : op.Otherwise!);
    }

    Flow JumpTo(Frame frame, Label target)
    {
        if (target.Offset <= frame.Op.Site.Offset)
        {
            rounds++;
            machine.Traits |= StepTraits.Loops;
        }

        frame.Next = target.Position;
        return Flow.Moved;
    }
}
