// expect: clean
// twin breaks-one-element expects RG1003: `ref cells[i], 1)` -> `ref cells[i], -1)`
// twin constructor-stops-early expects RG1003|RG1007: `i < size;` -> `i < size - 1;`
// twin wrong-witness expects RG1007: `cells[k] == 1` -> `cells[k] == 2`
// twin neighbours expects RG1007: `cells[k] + 1L > 0` -> `cells[k] <= cells[k + 1]`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
[Invariant("ForAll(k => Implies(0 <= k && k < cells.Length, cells[k] > 0))")]
public sealed partial class Positive
{
    readonly int[] cells;

    [Requires("size > 0")]
    public Positive(int size)
    {
        cells = new int[size];
        for (int i = 0; i < size; i++)
        {
            Invariant(ForAll(k => Implies(0 <= k && k < i, cells[k] > 0)));
            cells[i] = 5;
        }
    }

    [Requires("0 <= i && i < cells.Length")]
    public void Set(int i)
    {
        Volatile.Write(ref cells[i], 1);
        Assert(Exists(k => cells[k] == 1));
        Assert(ForAll((j, k) => Implies(0 <= j && j < k && k < cells.Length, cells[j] > 0 && cells[k] + 1L > 0)));
    }
}
