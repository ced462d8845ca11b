// expect: clean
// Without SkipLocalsInit, the runtime zeroes the block.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class ZeroedStackalloc
{
    [Thread]
    void A()
    {
        Span<int> counts = stackalloc int[2];
        counts[0]++;
        if (counts[0] != 1)
            throw new InvalidOperationException();
    }
}
