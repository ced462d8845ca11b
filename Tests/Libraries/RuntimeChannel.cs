// System.Threading.Channels in .NET 10.0.12 reads whether an operation is complete with no acquire, so on Arm its result can be stale.
// expect: clean
// twin on-arm expects RG2001: `MemoryModel.X86Tso` -> `MemoryModel.Arm64`
// twin ignores-full expects RG1007: `await channel.Writer.WriteAsync(2);` -> `channel.Writer.TryWrite(2);`
using System.Threading.Channels;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A bounded channel delivers in order what it accepted. WriteAsync waits for room, and TryWrite does not.</summary>
[Scenario(MemoryModel.X86Tso)]
public sealed partial class RuntimeChannel
{
    readonly Channel<int> channel = Channel.CreateBounded<int>(1);

    [Thread]
    async Task Writer()
    {
        await channel.Writer.WriteAsync(1);
        await channel.Writer.WriteAsync(2);
        channel.Writer.Complete();
    }

    [Thread]
    async Task Reader()
    {
        int digits = 0;
        while (await channel.Reader.WaitToReadAsync())
            if (channel.Reader.TryRead(out int item)) digits = digits * 10 + item;
        Assert(digits == 12);
    }
}
