// expect: clean
// twin dotnet expects RG2001: `MemoryModel.Arm64` -> `MemoryModel.DotNet`
// twin not-by-the-index expects RG2001: `slots[seen]` -> `slots[1]`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario(MemoryModel.Arm64)]
public sealed class IndexDependency
{
    readonly int[] slots = new int[2];
    int current;

    [Thread] void Writer() { slots[1] = 7; Volatile.Write(ref current, 1); }

    [Thread] void Reader() { int seen = current; if (seen == 1) Assert(slots[seen] == 7); }
}
