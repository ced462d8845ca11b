using System.Runtime.ExceptionServices;

namespace RgCheck.Engine.Proving;

/// <summary>Spreads jobs over the calling thread and as many more as there are idle cores. Each thread has tools of its own.</summary>
sealed class Workers<TTools>(Func<TTools> make) : IDisposable
    where TTools : IDisposable
{
    const int MostHelpers = 3;

    // Shared by every proof in the process.
    static int busy;

    readonly Stack<TTools> spare = new();

    public void Run<TJob>(IEnumerable<TJob> jobs, Action<TTools, TJob> run)
    {
        var waiting = new Queue<TJob>(jobs);
        List<Thread> helpers = [];
        Exception? fault = null;
        void Work(bool recruits)
        {
            TTools tools;
            lock (waiting)
                tools = spare.Count > 0 ? spare.Pop() : make();
            try
            {
                while (true)
                {
                    TJob job;
                    lock (waiting)
                    {
                        if (waiting.Count == 0 || fault is not null)
                            return;
                        job = waiting.Dequeue();
                        while (
                            recruits
                            && helpers.Count < Math.Min(waiting.Count, MostHelpers)
                            && Volatile.Read(ref busy) < Environment.ProcessorCount
                        )
                        {
                            Interlocked.Increment(ref busy);
                            helpers.Add(
                                new(() => Work(false), Logic.Threads.StackBytes)
                                {
                                    IsBackground = true,
                                    Name = "RgCheck prover",
                                }
                            );
                            helpers[^1].Start();
                        }
                    }

                    run(tools, job);
                }
            }
            catch (Exception thrown)
            {
                // An exception that left a helper would end the compiler.
                Interlocked.CompareExchange(ref fault, thrown, null);
            }
            finally
            {
                Interlocked.Decrement(ref busy);
                lock (waiting)
                    spare.Push(tools);
            }
        }

        Interlocked.Increment(ref busy);
        Work(recruits: true);
        helpers.ForEach(helper => helper.Join());
        if (fault is not null)
            ExceptionDispatchInfo.Capture(fault).Throw();
    }

    public void Dispose()
    {
        while (spare.Count > 0)
            spare.Pop().Dispose();
    }
}
