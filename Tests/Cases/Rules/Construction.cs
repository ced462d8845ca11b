// expect: clean
// twin unchecked-size expects RG1003: `ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);` -> `ArgumentOutOfRangeException.ThrowIfNegative(size);`
// twin second-constructor expects RG1003: `: this(4) { }` -> `: this(4) { cursor = 4; }`
// twin size-can-change expects RG1009|RG1003: `readonly int last;` -> `int last;`
// twin table-can-change expects RG1007: `public int Next()` -> `public void Spoil() => Volatile.Write(ref Steps[1], 0); public int Next()`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("0 <= cursor && cursor < cells.Length")]
public sealed partial class Dial
{
    static readonly int[] Steps = [1, 2, 4];
    readonly int[] cells;
    readonly int last;
    int cursor;

    public Dial() : this(4) { }

    public Dial(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        cells = new int[size];
        last = size - 1;
    }

    public int Next()
    {
        int step = Steps[1];
        Assert(step == 2);
        int at = Volatile.Read(ref cursor);
        Volatile.Write(ref cursor, at == last ? 0 : at + 1);
        return cells[last] + cells[at & last] + cells[at % cells.Length];
    }
}
