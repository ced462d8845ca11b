// expect: clean
// twin semaphore-early expects RG1007: `a = 1; slots.Release();` -> `slots.Release(); a = 1;`
// twin timeout expects RG1007: `slots.Wait();` -> `slots.Wait(10);`
// twin event-never-set expects RG3001: `manual.Set();` -> ``
// twin auto-resets expects RG3001: `auto.WaitOne();` -> `auto.WaitOne(); auto.WaitOne();`
// twin queue-order expects RG1007: `item == 4` -> `item == 5`
// twin spin-lock-kept expects RG3001: `spin.Exit(false);` -> ``
// twin cancelled expects RG1009: `manual.Wait();` -> `source.Cancel(); manual.Wait(source.Token);`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class Signals
{
    readonly SemaphoreSlim slots = new(0);
    readonly ManualResetEventSlim manual = new();
    readonly AutoResetEvent auto = new(false);
    readonly CancellationTokenSource source = new();
    readonly System.Collections.Concurrent.ConcurrentQueue<int> queue = new();
    SpinLock spin = new(false);
    int a, b, c, d;

    [Thread]
    void Sender()
    {
        a = 1; slots.Release();
        b = 2; manual.Set();
        c = 3; auto.Set();
        queue.Enqueue(4);
        queue.Enqueue(5);
        Add();
    }

    [Thread]
    void Receiver()
    {
        slots.Wait();
        Assert(a == 1);
        manual.Wait();
        auto.WaitOne();
        Assert(b + c == 5);
        SpinWait.SpinUntil(() => !queue.IsEmpty);
        Assert(queue.TryDequeue(out int item) && item == 4);
        Add();
    }

    [Finally] void Check() => Assert(d == 2);

    void Add() { bool taken = false; spin.Enter(ref taken); d++; spin.Exit(false); }
}
