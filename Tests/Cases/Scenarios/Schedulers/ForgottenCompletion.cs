// expect: clean
// twin never-set expects RG3001: `done.SetResult(7)` -> `done.GetType()`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An await that nothing completes is a hang.</summary>
[Scenario]
public sealed class ForgottenCompletion
{
    readonly TaskCompletionSource<int> done = new();

    [Thread] void Producer() => done.SetResult(7);

    [Thread] async Task Consumer() => Assert(await done.Task == 7);
}
