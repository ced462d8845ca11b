// expect: clean
// twin ignores-token expects RG3001: `never.WaitAsync(stop.Token)` -> `never.WaitAsync()`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>Cancellation ends a wait that nothing else would.</summary>
[Scenario]
public sealed class CancelledWait
{
    readonly SemaphoreSlim never = new(0);
    readonly CancellationTokenSource stop = new();

    [Thread]
    async Task Waiter()
    {
        try { await never.WaitAsync(stop.Token); Assert(false); }
        catch (OperationCanceledException) { }
    }

    [Thread] void Canceller() => stop.Cancel();
}
