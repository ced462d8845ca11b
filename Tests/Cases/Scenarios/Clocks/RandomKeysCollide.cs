// expect: RG1007|RG0003
// Two random numbers almost always differ, so the set has two members.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class RandomKeysCollide
{
    readonly HashSet<int> ids = [];

    [Thread]
    void A()
    {
        ids.Add(Random.Shared.Next());
        ids.Add(Random.Shared.Next());
        Assert(ids.Count == 1);
    }
}
