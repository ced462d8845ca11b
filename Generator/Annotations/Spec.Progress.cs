using System.Diagnostics;

namespace RgCheck;

public static partial class Spec
{
    /// <summary>In <see cref="WaitsFor(int, long)"/>: the next caller of the method that the promise is <c>Given</c>.</summary>
    public const int Partner = -2;

    /// <summary>The <see cref="ConditionVariable"/> or the monitor on which the thread waits for a signal; null if there is none.</summary>
    public static object? SleepsOn(int thread) => throw ProofOnly();

    /// <summary>First in a loop's body: each round lowers the measure, which is never negative.</summary>
    [Conditional(NeverDefined)]
    public static void Decreases(long measure) { }

    /// <summary>First in a loop's body: no step raises the measure, and the helpful thread sees to it that it falls.</summary>
    /// <param name="thread">The thread that holds this one up; <see cref="Me"/> or <see cref="Nobody"/> if none does.</param>
    /// <param name="measure">Never negative. A helpful thread that waits itself must have a smaller one.</param>
    [Conditional(NeverDefined)]
    public static void WaitsFor(int thread, long measure) { }

    /// <summary>First in a loop's body, for <see cref="DeadlockFreeAttribute"/>: only this thread can hold the loop up.</summary>
    [Conditional(NeverDefined)]
    public static void WaitsFor(int thread) { }

    /// <summary>From here until it gives the lock up, this thread makes at most so many accesses to shared state.</summary>
    [Conditional(NeverDefined)]
    public static void Bound<T>(T gate, long accesses)
        where T : class { }
}
