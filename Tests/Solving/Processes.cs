using System.Diagnostics;

namespace RgCheck.Tests.Solving;

static class Processes
{
    /// <summary>Only turns a hang into a failure; nothing is expected to come near it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static void Kill(int id)
    {
        using var process = Process.GetProcessById(id);
        process.Kill();
    }

    public static bool Exits(int id) =>
        Eventually(() =>
        {
            try
            {
                using var process = Process.GetProcessById(id);
                return process.HasExited;
            }
            catch (ArgumentException)
            {
                return true;
            }
        });

    /// <summary>Starts a request that does not end, and returns once the host has spent processor time on it.</summary>
    public static Task Occupy(int id, Action request)
    {
        using var process = Process.GetProcessById(id);
        var busy = process.TotalProcessorTime + TimeSpan.FromMilliseconds(100);
        var task = Task.Factory.StartNew(
            request,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        Assert.True(
            Eventually(() =>
            {
                process.Refresh();
                return process.TotalProcessorTime > busy;
            })
        );
        return task.WaitAsync(Patience);
    }

    static bool Eventually(Func<bool> condition) => SpinWait.SpinUntil(condition, Patience);
}
