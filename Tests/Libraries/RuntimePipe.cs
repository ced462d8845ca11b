// expect: clean
// twin never-flushed expects RG3001: `await pipe.Writer.FlushAsync();` -> `await Task.CompletedTask;`
using System;
using System.Threading;
using System.Threading.Tasks;
using System.IO.Pipelines;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>The reader of a Pipe gets what its writer has flushed.</summary>
[Scenario]
public sealed class RuntimePipe
{
    readonly Pipe pipe = new(new PipeOptions(minimumSegmentSize: 16));

    [Thread]
    async Task Writer()
    {
        pipe.Writer.GetMemory(1).Span[0] = 7;
        pipe.Writer.Advance(1);
        await pipe.Writer.FlushAsync();
    }

    [Thread]
    async Task Reader()
    {
        ReadResult read = await pipe.Reader.ReadAsync();
        Assert(read.Buffer.FirstSpan[0] == 7);
        pipe.Reader.AdvanceTo(read.Buffer.End);
    }
}
