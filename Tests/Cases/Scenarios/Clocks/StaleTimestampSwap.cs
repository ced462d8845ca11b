// expect: RG1007|RG0003
// The toucher stores a later time in between, so the compare-and-swap fails and the time stays.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class StaleTimestampSwap
{
    readonly long[] stamp = [System.Diagnostics.Stopwatch.GetTimestamp()];
    readonly long first;

    public StaleTimestampSwap() => first = stamp[0];

    [Thread] void Touch() => Volatile.Write(ref stamp[0], System.Diagnostics.Stopwatch.GetTimestamp());

    [Finally]
    void Check()
    {
        Interlocked.CompareExchange(ref stamp[0], 0, first);
        Assert(stamp[0] == 0);
    }
}
