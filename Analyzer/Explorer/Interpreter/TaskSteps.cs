using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// <c>Task</c> runs as its real code, but is trusted to be correct. One <c>await</c> makes over a dozen racy accesses inside
/// it, and to try all their orders would only test the runtime. So:
/// <list type="bullet">
/// <item>The runtime's plain accesses to a task's own fields are never steps.</item>
/// <item>Neither is a read of the state of a task that is complete, since it stays so.</item>
/// <item>What one call of a method of <c>Task</c> does to one task is one step, until it runs other code or loops.</item>
/// </list>
/// Which thread completes a task, and whether an <c>await</c> comes before, during or after that, is still explored in full.
/// </summary>
static class TaskSteps
{
    const long CompletedMask = 0x1600000;

    /// <summary>Whether an access of the runtime's may be made at once, with no check for a race.</summary>
    public static bool IsTrusted(Machine machine, PendingAccess access)
    {
        if (
            access.Location.Name.Type is not { IsTask: true }
            || !machine.World.Knowledge.Reduces
            || access.Location.IsInAnnex
        )
            return false;

        if (!access.IsAtomic)
            return true;

        // A thread that could still read old values needs the read to be a real acquire, which makes it forget them.
        return ReadsState(access)
            && machine.View.Window.ReadTime == 0
            && IsComplete(access.Location, machine.View.Memory.Read(access.Location.Cell));
    }

    public static bool ReadsState(PendingAccess access) =>
        access is { Kind: AccessKind.Read, Location.Name.Type: { IsTask: true } task }
        && access.Location.Offset == task.Types.TaskState.Offset;

    /// <param name="word">The one that holds the task's state.</param>
    public static bool IsComplete(Location state, Value word) =>
        (Words.Extract(word, state.OffsetInWord, Scalar.Int32).Bits & CompletedMask) != 0;

    /// <summary>Whether the access that the thread now waits for belongs to the same step as the one that it has just made.</summary>
    public static bool Continues(Machine machine, ThreadSnapshot before, PendingAccess made)
    {
        if (
            made.Location.Name is not { Type.IsTask: true } task
            || !machine.World.Knowledge.Reduces
            || machine.Traits.HasFlag(StepTraits.Loops)
        )
            return false;

        // The step may have returned from the method that made the access, but not from the call of Task around that.
        int outermost = before.Frames.Length;
        while (outermost > 0 && IsOfTask(before.Frames[outermost - 1].Code))
            outermost--;

        if (
            machine.Stack.LowestDepth < outermost
            || !machine.Stack.Frames.Skip(outermost).All(frame => IsOfTask(frame.Code))
        )
            return false;

        ThreadView view = machine.View;
        bool touchedOnlyTasks =
            view.Effects.RaceChecks.Count == 0 && machine.Started.Count == 0 && !machine.HasEnteredOtherCode;
        return touchedOnlyTasks
            && view.Pending.FindAll(access => access.IsReal) is [{ MayBlock: false } next]
            && next.Location.Name == task;
    }

    static bool IsOfTask(Code code) => code is { Owner: CodeOwner.Runtime, Method.Owner.IsTask: true };
}
