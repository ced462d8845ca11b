// expect: clean
// twin equals-a-constant expects RG1009: `seen is 5` -> `seen == 5`
// twin or-zero expects RG1007: `seen ?? -1` -> `seen ?? 0`
// twin through-a-helper expects RG1009: `item is 5 ?` -> `item == 5 ?`
// 'n == 5' and 'n ?? 0' do not look at the flag, which shows if a race has torn the nullable.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
public partial class Cell
{
    readonly object gate = new();
    int? racy;

    [GuardedBy("Holds(gate)")]
    int? guarded;

    public void Set(int? value) => racy = value;

    static int Five(int? item) => item is 5 ? item.Value : 0;

    public int Get()
    {
        int? seen = racy;
        int value = seen ?? -1;
        Assert(seen.HasValue || value <= 0);
        return seen is 5 ? seen.Value : Five(racy);
    }

    public int Whole(int? given)
    {
        int? copy = given;
        int value = copy ?? 0;
        Assert(given.HasValue || value == 0);
        lock (gate)
        {
            int? kept = guarded;
            guarded = given;
            return kept == 5 ? kept.Value : given == 6 ? given.Value : 0;
        }
    }
}
