namespace RgCheck.Cli;

/// <summary>Says on the error stream what a long run is doing. A short run says nothing.</summary>
sealed class Progress : IDisposable
{
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(3),
        Interval = TimeSpan.FromSeconds(2);

    readonly System.Diagnostics.Stopwatch clock = System.Diagnostics.Stopwatch.StartNew();
    readonly Timer timer;
    volatile string activity = "starting";

    public Progress() =>
        timer = new(
            _ =>
                Console.Error.WriteLine(FormattableString.Invariant($"[{clock.Elapsed.TotalSeconds:F0} s] {activity}")),
            null,
            Patience,
            Interval
        );

    public void Begin(string next) => activity = next;

    public void Dispose() => timer.Dispose();
}
