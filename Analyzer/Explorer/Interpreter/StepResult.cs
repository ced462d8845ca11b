using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>One way for a thread to go on.</summary>
/// <param name="Position">The access in its pending list that takes effect; <see cref="None"/> if it only runs on.</param>
/// <param name="Option">For a load, the position in the window that it reads. At a choice, 0 or 1. Else <see cref="None"/>.</param>
readonly record struct ThreadMove(short Position, short Option)
{
    public const short None = -1;

    public static ThreadMove RunOn => new(None, None);

    public bool IsStale => Position != None && Option != None;
}

[Flags]
enum StepTraits
{
    None = 0,

    /// <summary>It goes round a loop, or gives its processor up. To switch threads after it is no preemption.</summary>
    Loops = 1,

    /// <summary>A call ends that makes a promise of progress, and that is not inside another such call.</summary>
    LeavesPromisingCall = 2,

    /// <summary>The same, for starvation-free calls.</summary>
    LeavesFairCall = 4,

    /// <summary>The thread's one access in flight takes effect at once, as a part of the same step; see <see cref="TaskSteps"/>.</summary>
    Continues = 8,
}

/// <summary>
/// All that one step saw and did. The search applies this, and nothing else, to a state. So a step that was recorded once
/// can be applied to any state in which its thread and the words that it read are the same.
/// </summary>
/// <param name="Thread">Null if the thread has ended.</param>
sealed record StepResult(
    CellValue[] Reads,
    CellValue[] Writes,
    ThreadSnapshot? Thread,
    ThreadSnapshot[] Started,
    SharedEffects Effects,
    StepTraits Traits,
    int Operations,
    StepFailure? Failure
);

/// <param name="Text">As a <see cref="FailurePart"/> has it.</param>
sealed record StepFailure(Rule Rule, string Text, CodePlace Place);

/// <summary>Something that a step does, for a trace.</summary>
abstract record StepEvent;

sealed record AccessEvent(PerformedAccess Performed) : StepEvent;

sealed record StartEvent(CodePlace Place, ThreadSnapshot Child) : StepEvent;

/// <summary>An async method of the user's gives up its thread.</summary>
sealed record AwaitEvent(CodePlace Place, MethodSource Method) : StepEvent;

/// <summary>Such a method goes on after an <c>await</c>.</summary>
sealed record ResumeEvent(MethodSource Method) : StepEvent;
