// expect: clean
// twin factory-runs-once expects RG1007: `made >= 1` -> `made == 1`
// package: Microsoft.Extensions.Caching.Memory 10.0.0
using System;
using System.Threading;
using System.Threading.Tasks;
using Microsoft.Extensions.Caching.Memory;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>
/// A MemoryCache ends with one entry for a key, but GetOrCreate may run its factory for each caller. With a second
/// preemption, or under DotNet, the scenario has more than a million states.
/// </summary>
[Scenario(MemoryModel.Sequential, Preemptions = 1)]
public sealed class ExtensionsMemoryCache
{
    readonly MemoryCache cache = new(new MemoryCacheOptions());
    int made;

    void Get() => Assert(cache.GetOrCreate(1, _ => Interlocked.Increment(ref made)) > 0);

    [Thread] void First() => Get();

    [Thread] void Second() => Get();

    [Finally] void Check() => Assert(made >= 1 && cache.Count == 1);
}
