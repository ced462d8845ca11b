namespace RgCheck;

/// <summary>
/// The CPUs of a kernel whose processes are threads. A thread may move to another CPU at any moment, unless it has turned
/// preemption off. It then has its CPU to itself, and sees all that was done there before.
/// </summary>
public sealed class Processors
{
    // Each CPU serves its threads in the order of their tickets.
    readonly int[] runners,
        tickets,
        serving;

    /// <param name="count">How many CPUs there are.</param>
    public Processors(int count) =>
        (runners, tickets, serving) =
            count > 0
                ? (new int[count], new int[count], new int[count])
                : throw new ArgumentOutOfRangeException(nameof(count));

    /// <summary>How many CPUs there are.</summary>
    public int Count => runners.Length;

    /// <summary>The CPU that this thread runs on, from 0. With preemption on, it may be another by the time that it is used.</summary>
    public int Current => Held() is >= 0 and var cpu ? cpu : Environment.CurrentManagedThreadId % Count;

    /// <summary>Pins this thread to some CPU. Preemption must be on.</summary>
    public void DisablePreemption()
    {
        int cpu = Held() < 0 ? Current : throw new InvalidOperationException("Preemption is off already.");
        for (int ticket = Interlocked.Increment(ref tickets[cpu]) - 1; Volatile.Read(ref serving[cpu]) != ticket; )
            Thread.Yield();
        runners[cpu] = Environment.CurrentManagedThreadId;
    }

    /// <summary>Lets this thread be preempted again. Preemption must be off.</summary>
    public void EnablePreemption()
    {
        int cpu = Held() is >= 0 and var held ? held : throw new InvalidOperationException("Preemption is on already.");
        runners[cpu] = 0;
        Volatile.Write(ref serving[cpu], serving[cpu] + 1);
    }

    int Held() => Array.IndexOf(runners, Environment.CurrentManagedThreadId);
}
