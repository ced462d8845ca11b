using RgCheck.Logic.Memory;

namespace RgCheck.Logic.Exploration;

/// <summary>What a search found. With neither a failure nor a limit, no execution that it had to try fails.</summary>
/// <param name="States">The distinct states of its last pass.</param>
/// <param name="Work">The states that it visited in all its passes.</param>
/// <param name="Limit">Why it could not finish, as a clause such as "it has more than 5000 states under Sequential".</param>
/// <param name="Runtime">The version of the runtime whose libraries it ran, such as <c>10.0.12</c>.</param>
public sealed record SearchResult(int States, long Work, ExecutionFailure? Failure, string? Limit, string Runtime)
{
    /// <summary>If the failure is an exception from inside a library: another execution, in which an assertion fails.</summary>
    public ExecutionFailure? FailedAssertion { get; init; }
}

/// <summary>How an execution fails, and its steps in the order in which they take effect.</summary>
/// <param name="Parts">One sentence. A hang has a part for each thread that waits, and these are joined by "and".</param>
/// <param name="Related">A second place that the sentence speaks of: the other access of a race.</param>
public sealed record ExecutionFailure(
    Rule Rule,
    ImmutableArray<FailurePart> Parts,
    CodePlace? Related,
    ImmutableArray<TraceEvent> Trace
);

/// <summary>What goes wrong in one thread, such as <c>the assertion '{code}' fails</c>.</summary>
/// <param name="Thread">Null if no thread is at fault, as when an assembly is missing.</param>
/// <param name="Text">It may hold the placeholders below.</param>
/// <param name="Place">Null if no code is at fault.</param>
public sealed record FailurePart(string? Thread, string Text, CodePlace? Place)
{
    /// <summary>Stands for the source text at the blamed site. For an assertion, that is its condition.</summary>
    public const string Code = "{code}";

    /// <summary>Stands for where the blamed site is, such as "line 7".</summary>
    public const string Line = "{line}";

    /// <summary>Stands for where the failure's related place is.</summary>
    public const string RelatedLine = "{related}";
}

/// <summary>One thing that a thread does.</summary>
/// <param name="Read">The value that it reads, as text. For <see cref="TraceAction.Starts"/>, the new thread's name.</param>
/// <param name="Written">Null if it writes nothing, as when a compare-and-swap fails.</param>
/// <param name="Overtaken">The thread's earlier access that takes effect only after this one.</param>
/// <param name="Repeats">Whether it is part of a loop that the execution then goes round for ever.</param>
public sealed record TraceEvent(
    string Thread,
    TraceAction Action,
    TraceAccess Access,
    string? Read,
    string? Written,
    TraceAccess? Overtaken,
    bool Repeats
);

/// <summary>One access of an execution.</summary>
/// <param name="Number">The same wherever a trace speaks of this access.</param>
/// <param name="Variable">What it touches, for where there is no source: <c>Task.m_stateFlags</c> or <c>Int32[][2]</c>.</param>
public sealed record TraceAccess(int Number, AccessKind Kind, CodePlace Place, string Variable);

public enum TraceAction
{
    /// <summary>It reads, writes or updates a variable.</summary>
    Accesses,

    TakesLock,
    ReleasesLock,

    /// <summary>A wait of the thread's ends, because another thread has signalled or ended.</summary>
    Wakes,

    /// <summary>It starts a thread, queues a work item or sets a timer.</summary>
    Starts,

    /// <summary>An async method of the user's gives up its thread at an <c>await</c>.</summary>
    Awaits,
}
