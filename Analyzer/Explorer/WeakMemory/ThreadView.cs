using System.Runtime.InteropServices;

namespace RgCheck.Explorer.WeakMemory;

/// <summary>A hoisted access that took effect before the thread came to it, with what it read.</summary>
readonly record struct EarlyAccess(AccessKind Kind, Location Location, Value Result);

/// <summary>What a step does to the other threads. The step cannot see them, so this list is all of it.</summary>
sealed class SharedEffects
{
    /// <summary>Accesses to locations that are not known to be racy. One that meets another thread's shows a race.</summary>
    public List<PendingAccess> RaceChecks { get; } = [];

    /// <summary>For the windows of the threads that watch these locations.</summary>
    public List<Past> Changes { get; } = [];

    public bool FencesAllThreads { get; set; }
}

/// <summary>An access as it takes effect, for a trace.</summary>
/// <param name="Overtaken">The thread's earlier access that takes effect only after this one.</param>
sealed record PerformedAccess(PendingAccess Access, Value Read, Value? Written, PendingAccess? Overtaken);

/// <summary>The values that a running thread holds in its frames.</summary>
interface IHeldValues
{
    /// <summary>Applies a change to each one that is deferred or tainted.</summary>
    void Change(Func<Value, Value> change);
}

/// <summary>One thread's side of memory while it makes a step.</summary>
sealed class ThreadView
{
    public required ObjectName Thread { get; init; }

    /// <summary>Whether an earlier thread of this execution may have had the same name.</summary>
    public required bool HasReusedName { get; init; }

    public required MemoryRules Model { get; init; }
    public required Knowledge Knowledge { get; init; }
    public required StepMemory Memory { get; init; }
    public required IHeldValues Held { get; init; }

    /// <summary>In program order.</summary>
    public required List<PendingAccess> Pending { get; init; }

    public required Window Window { get; set; }
    public required ImmutableArray<EarlyAccess> Early { get; set; }

    /// <summary>
    /// The objects that the thread has made and never stored a reference to. No other thread can reach them, and the
    /// store that changes that stays after all accesses to them, so those accesses are not seen at all.
    /// </summary>
    public required HashSet<ObjectName> Private { get; init; }

    /// <summary>Whether there is no other thread, so that every access is made at once and nothing is learned from it.</summary>
    public required bool IsAlone { get; set; }

    public SharedEffects Effects { get; } = new();

    /// <summary>Told of each access that is a step, if a trace is wanted.</summary>
    public Action<PerformedAccess>? Observer { get; init; }

    public ReadOnlySpan<PendingAccess> PendingSpan => CollectionsMarshal.AsSpan(Pending);

    /// <summary>Whether a load may overtake a load, which is what windows are for.</summary>
    public bool NeedsWindows => !Model.KeepsOtherPairs && !IsAlone;
}
