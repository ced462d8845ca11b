// expect: clean
// package: Nito.AsyncEx.Coordination 5.1.2
// twin second-consumer expects RG1009: `Preemptions = 0` -> `Preemptions = 2` `queue.CompleteAdding();` -> `queue.CompleteAdding(); await Drain();`
using System.Threading;
using System.Threading.Tasks;
using Nito.AsyncEx;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>OutputAvailableAsync reserves nothing. With a second consumer, DequeueAsync may find the queue completed and empty.</summary>
[Scenario(Preemptions = 0)]
public sealed partial class NitoProducerConsumerQueue
{
    readonly AsyncProducerConsumerQueue<int> queue = new(maxCount: 1);
    int sum;

    async Task Drain()
    {
        while (await queue.OutputAvailableAsync()) { Interlocked.Add(ref sum, await queue.DequeueAsync()); }
    }

    [Thread]
    async Task Producer()
    {
        await queue.EnqueueAsync(1);
        await queue.EnqueueAsync(2);
        queue.CompleteAdding();
    }

    [Thread] async Task Consumer() => await Drain();
    [Finally] void Check() => Assert(sum == 3);
}
