// expect: clean
// twin torn expects RG1007: `seen.GetValueOrDefault(0)` -> `seen.GetValueOrDefault()`
// twin lifted expects RG1007: `Assert(none != 0)` -> `Assert(none == 0)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
public partial class Nullables
{
    int? cell;

    public void Set(int? value) => cell = value;

    public void Check()
    {
        int? seen = cell, none = null;
        int value = seen.GetValueOrDefault(0);
        Assert(seen.HasValue || value == 0);
        Assert(none != 0);
    }
}
