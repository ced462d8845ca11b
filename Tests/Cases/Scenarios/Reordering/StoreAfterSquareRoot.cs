// expect: RG2001
// twin release expects clean: `isFree = true;` -> `Volatile.Write(ref isFree, true);`
// The store of the flag may pass the read, which nothing orders.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class StoreAfterSquareRoot
{
    double reading = 4;
    bool isFree;
    double result;

    [Thread]
    void Consumer()
    {
        result = Math.Sqrt(reading);
        isFree = true;
    }

    [Thread]
    void Producer()
    {
        if (Volatile.Read(ref isFree))
            reading = 9;
    }

    [Finally] void Check() => Assert(result == 2);
}
