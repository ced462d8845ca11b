// expect: clean
// twin not-awaited expects RG1007: `await timer.DisposeAsync();` -> `timer.Dispose(); await Task.CompletedTask;`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>Only DisposeAsync waits for a callback that has begun.</summary>
[Scenario]
public sealed class LateTick
{
    volatile bool isClosed;

    [Thread]
    async Task Owner()
    {
        var timer = new Timer(_ => Assert(!isClosed), null, 10, Timeout.Infinite);
        await timer.DisposeAsync();
        isClosed = true;
    }
}
