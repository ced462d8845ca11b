// expect: RG1009
// twin no-filter expects clean: ` when (Environment.TickCount64 < deadline)` -> ``
// If the thread is held up for 50 ms, the filter declines and the exception escapes.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class FilterOnClock
{
    [Thread]
    void A()
    {
        long deadline = Environment.TickCount64 + 50;
        try
        {
            Thread.Sleep(100);
            throw new InvalidOperationException();
        }
        catch (InvalidOperationException) when (Environment.TickCount64 < deadline) { }
    }
}
