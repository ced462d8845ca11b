// expect: clean
// twin no-await expects RG2001: `await done.Task;` -> `await Task.CompletedTask;`
// Waiting for the task orders the read of data after it.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class AwaitAfterPlainHint
{
    readonly TaskCompletionSource done = new();
    int data;
    bool hint;

    [Thread]
    void Writer()
    {
        data = 1;
        done.SetResult();
        hint = true;
    }

    [Thread]
    async Task Reader()
    {
        if (!hint)
            return;
        await done.Task;
        Assert(data == 1);
    }
}
