// expect: clean
// twin two-steps expects RG1004: `Interlocked.Exchange(ref level, 9);` -> `Volatile.Write(ref level, Math.Max(level, 5));`
// twin breaks-invariant expects RG1003: `ref level, 9` -> `ref level, 10`
// twin broken-at-first expects RG1003: `int level;` -> `int level = -1;`
// twin no-interference-assumed expects RG1007: `later >= seen` -> `later == seen`
// twin rely-not-transitive expects RG1005: `Old(level) <= level` -> `Old(level) <= level && level <= Old(level) + 1`
// twin rely-not-reflexive expects RG1005: `Old(level) <= level` -> `Old(level) < level`
// twin old-in-invariant expects RG0002: `0 <= level` -> `Old(level) <= level`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
[Invariant("0 <= level && level <= 9")]
[Rely("Old(level) <= level")]
public sealed partial class Gauge
{
    int level;

    public void Fill() { Interlocked.Exchange(ref level, 9); }

    public void Watch()
    {
        int seen = Volatile.Read(ref level);
        Assert(level >= seen);
        int later = Volatile.Read(ref level);
        Assert(later >= seen && level >= seen);
    }
}
