// expect: clean
// twin disposed-early expects RG3001|RG1009: `void Second() => Post();` -> `void Second() { Post(); loop.Dispose(); }`
// package: System.Reactive 6.1.0
using System;
using System.Threading;
using System.Threading.Tasks;
using System.Reactive.Concurrency;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An EventLoopScheduler runs every action, on its one thread. Disposing it drops those that wait.</summary>
[Scenario]
public sealed class RxEventLoopScheduler
{
    readonly EventLoopScheduler loop = new();
    readonly TaskCompletionSource done = new();
    int count;

    void Post() => loop.Schedule(() => { if (++count == 2) done.SetResult(); });

    [Thread] void First() => Post();

    [Thread] void Second() => Post();

    [Finally] Task Check() => done.Task;
}
