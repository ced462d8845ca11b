// expect: clean
// twin setter-with-code expects RG0002: `private set =>` -> `set =>`
// twin getter-that-writes expects RG0002: `get => count;` -> `get => count--;`
// twin getter-gives-the-array expects RG0003: `int Size => cells.Length;` -> `int[] Size => cells;`
// twin getter-gives-a-ref expects RG0002: `int Size => cells.Length;` -> `ref int Size => ref count;`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential), Invariant("count >= 0 && cells[0] == 0")]
public partial class Counter
{
    readonly int[] cells = new int[1];
    int count;

    [Ghost] public int Count { get => count; private set => count = value; }

    [Ghost] public int Size => cells.Length;

    public void Set() => count = 1;
}
