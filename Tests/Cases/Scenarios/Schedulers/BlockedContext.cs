// expect: clean
// twin captured expects RG3001: `ConfigureAwait(false)` -> `ConfigureAwait(true)`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A thread that blocks on a task deadlocks if the task must come back to that thread.</summary>
[Scenario]
public sealed class BlockedContext
{
    sealed class Pump : SynchronizationContext
    {
        readonly Queue<(SendOrPostCallback, object?)> posted = new();
        public override void Post(SendOrPostCallback callback, object? state) { lock (posted) posted.Enqueue((callback, state)); }
    }

    readonly TaskCompletionSource loaded = new();

    async Task Load() => await loaded.Task.ConfigureAwait(false);

    [Thread]
    void Window()
    {
        SynchronizationContext.SetSynchronizationContext(new Pump());
        Load().Wait();
    }

    [Thread] void Network() => loaded.SetResult();
}
