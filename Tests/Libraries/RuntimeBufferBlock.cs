// expect: clean
// twin nothing-posted expects RG1009: `block.Post(7)` -> `block.Complete()`
using System;
using System.Threading;
using System.Threading.Tasks;
using System.Threading.Tasks.Dataflow;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A BufferBlock hands a posted item to its receiver.</summary>
[Scenario]
public sealed class RuntimeBufferBlock
{
    readonly BufferBlock<int> block = new();

    [Thread] void Sender() => block.Post(7);

    [Thread] async Task Receiver() => Assert(await block.ReceiveAsync() == 7);
}
