// expect: clean
// twin flag expects RG1007: `Assert(both.HasFlag(Bits.Low))` -> `Assert(Bits.Low.HasFlag(both))`
// twin clamp expects RG1009: `Math.Clamp(n, 1, 9)` -> `Math.Clamp(n, n, 9)`
// twin round-up expects RG1007: `== 8` -> `== 4`
// twin fill expects RG1007: `items[2] == 7` -> `items[2] == 0`
// twin cancel expects RG1007: `Assert(n > 0 || !asked)` -> `Assert(!asked)`
// twin thread-id expects RG1007: `id > 0` -> `id > 1`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
public partial class Library
{
    [Flags] enum Bits { Low = 1, High = 2 }

    public void Use(int n, CancellationToken token)
    {
        Bits both = Bits.Low | Bits.High;
        Assert(both.HasFlag(Bits.Low));
        n = Math.Clamp(n, 1, 9);
        Assert(System.Numerics.BitOperations.RoundUpToPowerOf2(5u) == 8);
        int[] items = new int[3];
        Array.Fill(items, 7);
        Assert(items[2] == 7);
        bool asked = token.IsCancellationRequested;
        Assert(n > 0 || !asked);
        int id = Environment.CurrentManagedThreadId;
        Assert(id > 0);
    }
}
