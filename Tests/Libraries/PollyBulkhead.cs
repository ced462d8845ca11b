// expect: clean
// twin no-queue expects RG1009: `maxQueuingActions: 1` -> `maxQueuingActions: 0`
// package: Polly 8.6.4
using System;
using System.Threading;
using System.Threading.Tasks;
using Polly;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A bulkhead with one slot runs one action at a time, and rejects those that its queue has no room for.</summary>
[Scenario]
public sealed class PollyBulkhead
{
    readonly Policy bulkhead = Policy.Bulkhead(maxParallelization: 1, maxQueuingActions: 1);
    int count;

    [Thread] void First() => bulkhead.Execute(() => { count++; });

    [Thread] void Second() => bulkhead.Execute(() => { count++; });

    [Finally] void Check() => Assert(count == 2);
}
