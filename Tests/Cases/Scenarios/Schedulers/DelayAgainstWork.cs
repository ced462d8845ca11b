// expect: clean
// twin assumes-slow-clock expects RG1007: `first != work || work.Result == 7` -> `first == work`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A delay of any length may end before the work that it races.</summary>
[Scenario]
public sealed class DelayAgainstWork
{
    [Thread]
    async Task Caller()
    {
        Task<int> work = Task.Run(() => 7);
        Task first = await Task.WhenAny(work, Task.Delay(60_000));
        Assert(first != work || work.Result == 7);
    }
}
