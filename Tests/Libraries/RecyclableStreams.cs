// expect: clean
// twin buffer-after-dispose expects RG1007: `Assert(buffer[0] == mark); stream.Dispose();` -> `stream.Dispose(); Assert(buffer[0] == mark);`
// package: Microsoft.IO.RecyclableMemoryStream 3.0.1
using System;
using System.Threading;
using System.Threading.Tasks;
using Microsoft.IO;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>The buffer of a recyclable stream is the stream's own until that is disposed.</summary>
[Scenario]
public sealed class RecyclableStreams
{
    readonly RecyclableMemoryStreamManager manager = new(new RecyclableMemoryStreamManager.Options { BlockSize = 8 });

    void Use(byte mark)
    {
        RecyclableMemoryStream stream = manager.GetStream();
        stream.WriteByte(mark);
        byte[] buffer = stream.GetBuffer();
        Assert(buffer[0] == mark); stream.Dispose();
    }

    [Thread] void First() => Use(1);

    [Thread] void Second() => Use(2);
}
