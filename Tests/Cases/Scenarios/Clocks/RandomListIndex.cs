// expect: RG1009|RG0003
// One time in ten the index is 9, which is past the end.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class RandomListIndex
{
    readonly List<string> servers = ["a", "b", "c", "d", "e", "f", "g", "h", "i"];
    string? chosen;

    [Thread] void A() => chosen = servers[Random.Shared.Next(servers.Count + 1)];
}
