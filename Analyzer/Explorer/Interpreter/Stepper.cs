using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// The entry to this folder. A step makes one move of one thread, and then interprets the thread's ops until it needs
/// another of its accesses to take effect, has to choose, has spun for long, or ends. Explored code never runs natively:
/// the only things that it can change are the frames and the memory of this machine.
/// </summary>
static class Stepper
{
    public static StepResult Step(
        World world,
        Setup setup,
        Memory memory,
        ThreadSnapshot thread,
        ThreadMove move,
        List<StepEvent>? log = null
    )
    {
        var machine = new Machine(world, setup, new(memory), thread, log);
        try
        {
            if (move.Position != ThreadMove.None)
                machine.Performer.Perform(move.Position, move.IsStale ? move.Option : null);
            else if (move.Option != ThreadMove.None)
                machine.Choice = move.Option == 1;

            new OpLoop(machine).Run();
            if (move.Position != ThreadMove.None && TaskSteps.Continues(machine, thread, thread.Pending[move.Position]))
                machine.Traits |= StepTraits.Continues;

            return Finish(machine);
        }
        catch (FailureException failure)
        {
            return Failed(machine, new(failure.Rule, failure.Message, failure.Place ?? machine.Place));
        }
        catch (UnsupportedException unsupported)
        {
            return Failed(machine, new(Rule.Unsupported, unsupported.Message, machine.Place));
        }
        catch (BadImageFormatException damage)
        {
            return Failed(machine, new(Rule.Unsupported, UnsupportedException.Damaged(damage), machine.Place));
        }
    }

    static StepResult Failed(Machine machine, StepFailure failure) =>
        new(machine.View.Memory.Reads, [], null, [], machine.View.Effects, machine.Traits, machine.Operations, failure);

    static StepResult Finish(Machine machine)
    {
        ThreadView view = machine.View;
        Frame[] frames = machine.Stack.Freeze();
        view.Pending.RemoveAll(access => IsUselessLoad(machine, frames, access));

        HashSet<ObjectName> garbage = [.. view.Private];
        if (garbage.Count > 0)
            garbage.ExceptWith(ThreadSnapshot.ObjectsOf(frames, view.Pending, view.Early, machine.Stack.Assertions));

        view.Private.ExceptWith(garbage);
        ThreadSnapshot? thread = frames.Length == 0 ? null : machine.Snapshot(frames).Sealed();
        return new(
            view.Memory.Reads,
            view.Memory.Writes(garbage),
            thread,
            [.. machine.Started],
            view.Effects,
            machine.Traits,
            machine.Operations,
            null
        );
    }

    /// <summary>A load whose result nothing uses matters only if it can itself be a fault.</summary>
    static bool IsUselessLoad(Machine machine, Frame[] frames, PendingAccess load)
    {
        if (
            load is not { Kind: AccessKind.Read, Ticket: > 0, IsHoisted: false }
            || ProgramOrder.Blocks(machine.View.Model, load)
        )
            return false;

        bool isUsed =
            frames.Any(frame =>
                frame.HoldsDeferredOrTainted && Array.Exists(frame.Slots, slot => slot.WaitsFor(load.Ticket))
            )
            || machine.Stack.Assertions.Any(assertion => assertion.Condition.WaitsFor(load.Ticket))
            || machine.View.Pending.Exists(other =>
                other.Value.WaitsFor(load.Ticket) || other.Comparand?.WaitsFor(load.Ticket) == true
            );
        return !isUsed && !load.Location.Name.Shape.CanBeFreed && !machine.World.IsGuarded(load.Location);
    }
}
