// expect: clean
// Every new Guid differs.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class GuidsOfManyWorkItems
{
    [Thread]
    async Task A()
    {
        var seen = new HashSet<Guid>();
        for (int i = 0; i < 8; i++)
        {
            await Task.Yield();
            Assert(seen.Add(Guid.NewGuid()));
        }
    }
}
