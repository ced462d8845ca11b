namespace RgCheck;

/// <summary>
/// The CPUs of a kernel whose processes are threads. A thread may move to another CPU at any moment, unless it has turned
/// preemption off. It then has its CPU to itself, and sees all that was done there before.
/// </summary>
public sealed class Processors
{
    const int Free = 0;

    readonly int[] runners;

    /// <param name="count">How many CPUs there are.</param>
    public Processors(int count) => runners = new int[count > 0 ? count : throw new ArgumentOutOfRangeException(nameof(count))];

    /// <summary>How many CPUs there are.</summary>
    public int Count => runners.Length;

    /// <summary>The CPU that this thread runs on, from 0. With preemption on, it may be another by the time that it is used.</summary>
    public int Current => Held() is >= 0 and var cpu ? cpu : Environment.CurrentManagedThreadId % Count;

    /// <summary>Pins this thread to some CPU. Preemption must be on.</summary>
    public void DisablePreemption()
    {
        if (Held() >= 0)
            throw new InvalidOperationException("Preemption is off already.");
        var spinner = new SpinWait();
        for (int cpu = Current; Interlocked.CompareExchange(ref runners[cpu], Environment.CurrentManagedThreadId, Free) != Free; cpu = (cpu + 1) % Count)
            spinner.SpinOnce();
    }

    /// <summary>Lets this thread be preempted again. Preemption must be off.</summary>
    public void EnablePreemption() => Volatile.Write(ref runners[Held() is >= 0 and var cpu ? cpu : throw new InvalidOperationException("Preemption is on already.")], Free);

    int Held() => Array.IndexOf(runners, Environment.CurrentManagedThreadId);
}
