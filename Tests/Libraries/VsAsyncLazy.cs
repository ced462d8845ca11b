// expect: clean
// twin own-lazies expects RG1007: `await lazy.GetValueAsync()` -> `await Make().GetValueAsync()`
// package: Microsoft.VisualStudio.Threading 17.14.15
using System;
using System.Threading;
using System.Threading.Tasks;
using Microsoft.VisualStudio.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An AsyncLazy runs its factory once for all its callers.</summary>
[Scenario]
public sealed class VsAsyncLazy
{
    readonly AsyncLazy<int> lazy;
    int runs;

    public VsAsyncLazy() => lazy = Make();

    AsyncLazy<int> Make() => new(() => Task.FromResult(Interlocked.Increment(ref runs)), null);

    async Task Get() => Assert(await lazy.GetValueAsync() == 1);

    [Thread] Task First() => Get();

    [Thread] Task Second() => Get();
}
