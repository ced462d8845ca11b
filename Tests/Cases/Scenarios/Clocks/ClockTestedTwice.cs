// expect: clean
// A bool has one value, however often it is tested.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class ClockTestedTwice
{
    readonly object gate = new();
    readonly long deadline = Environment.TickCount64 + 50;

    [Thread]
    void A()
    {
        bool isLate = Environment.TickCount64 > deadline;
        if (isLate)
            Monitor.Enter(gate);
        if (isLate)
            Monitor.Exit(gate);
    }
}
