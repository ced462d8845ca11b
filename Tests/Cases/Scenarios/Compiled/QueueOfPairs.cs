// expect: clean
// The first Enqueue copies nothing out of a shared empty array of structs.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class QueueOfPairs
{
    readonly PriorityQueue<string, long> queue = new();

    [Thread] void A() => queue.Enqueue("job", 1);
    [Finally] void Check() => Assert(queue.Count == 1);
}
