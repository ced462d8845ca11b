namespace RgCheck.Tests.Samples;

/// <summary>Runs code on real threads.</summary>
static class Crowd
{
    /// <summary>Only turns a hang into a failure.</summary>
    static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task TogetherAsync(int threads, Action<int> body)
    {
        using var start = new Barrier(threads);
        void Run(int me)
        {
            start.SignalAndWait();
            body(me);
        }
        await Task.WhenAll(
                Enumerable
                    .Range(0, threads)
                    .Select(me =>
                        Task.Factory.StartNew(
                            () => Run(me),
                            CancellationToken.None,
                            TaskCreationOptions.LongRunning,
                            TaskScheduler.Default
                        )
                    )
            )
            .WaitAsync(Patience);
    }
}
