// expect: clean
// twin not-flowed expects RG1007: `ThreadPool.QueueUserWorkItem` -> `ThreadPool.UnsafeQueueUserWorkItem`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An AsyncLocal flows into a work item, and not to another thread.</summary>
[Scenario]
public sealed class AmbientValue
{
    readonly AsyncLocal<int> request = new();
    readonly TaskCompletionSource<int> seen = new();

    [Thread]
    void First()
    {
        request.Value = 1;
        ThreadPool.QueueUserWorkItem(_ => seen.SetResult(request.Value), null);
    }

    [Thread] void Second() => request.Value = 2;

    [Finally] async Task Check() => Assert(await seen.Task == 1);
}
