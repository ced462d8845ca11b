// expect: clean
// Removing the last item copies nothing.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class TailOfFullArray
{
    readonly (int, int)[] items = [(1, 2), (3, 4)];

    [Thread]
    void A()
    {
        Array.Copy(items, 2, items, 1, 0);
        Array.Clear(items, 2, 0);
    }
}
