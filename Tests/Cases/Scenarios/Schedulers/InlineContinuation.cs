// expect: clean
// twin inline expects RG1007: `TaskCreationOptions.RunContinuationsAsynchronously` -> `TaskCreationOptions.None`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>Unless it is told not to, SetResult runs the code after an await on its own thread, inside its lock.</summary>
[Scenario]
public sealed class InlineContinuation
{
    readonly TaskCompletionSource done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    readonly object gate = new();

    [Thread] void Completer() { lock (gate) { done.SetResult(); } }

    [Thread]
    async Task Waiter()
    {
        await done.Task;
        Assert(!Monitor.IsEntered(gate));
    }
}
