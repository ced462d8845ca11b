// expect: clean
// twin not-on-dotnet expects RG2001: `Arm64` -> `DotNet`
// twin fixed-index expects RG2001: `cells[at]` -> `cells[at == 1 ? 1 : 0]`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Arm64)]
[Invariant("(index == 0 || index == 1) && cells[index] == 1")]
[Rely("Implies(Old(cells[0]) == 1, cells[0] == 1) && Implies(Old(cells[1]) == 1, cells[1] == 1)")]
public sealed partial class Indexed
{
    readonly int[] cells = [1, 0];
    int index;

    [Requires("Me == 0")]
    public void Move()
    {
        Volatile.Write(ref cells[1], 1);
        Volatile.Write(ref index, 1);
    }

    [Requires("Me != 0")]
    public void Look()
    {
        int at = index;
        int seen = cells[at];
        Assert(seen == 1);
    }
}
