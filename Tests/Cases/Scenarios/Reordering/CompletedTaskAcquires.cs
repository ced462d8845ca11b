// expect: clean
// twin no-task expects RG2001: ` && done.Task.IsCompleted` -> ``
// IsCompleted is a volatile read that saw the completion, so the read of data comes after it.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class CompletedTaskAcquires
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
    void Reader()
    {
        if (hint && done.Task.IsCompleted)
            Assert(data == 1);
    }
}
