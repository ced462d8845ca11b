using System.Runtime.ExceptionServices;

namespace RgCheck.Logic;

/// <summary>Runs work on threads whose stacks are deep enough for the most nested code that RgCheck accepts, whatever the host's are.</summary>
public static class Threads
{
    public const int StackBytes = 64 << 20;

    const int Most = 4;

    public static T Run<T>(Func<T> work) => Map([work], each => each())[0];

    public static TResult[] Map<T, TResult>(T[] items, Func<T, TResult> work)
    {
        var results = new TResult[items.Length];
        (int next, Exception? fault) = (-1, null);
        void Work()
        {
            try
            {
                for (int i; (i = Interlocked.Increment(ref next)) < items.Length && Volatile.Read(ref fault) is null; )
                    results[i] = work(items[i]);
            }
            catch (Exception thrown)
            {
                // An exception that left the thread would end the compiler.
                Interlocked.CompareExchange(ref fault, thrown, null);
            }
        }

        List<Thread> threads =
        [
            .. items
                .Take(Math.Min(Environment.ProcessorCount, Most))
                .Select(_ => new Thread(Work, StackBytes) { IsBackground = true, Name = "RgCheck" }),
        ];
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        if (fault is not null)
            ExceptionDispatchInfo.Capture(fault).Throw();
        return results;
    }
}
