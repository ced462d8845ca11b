// expect: clean
// twin public-field expects RG0003: `int level;` -> `public int level;`
// twin public-array expects RG0003: `readonly int[] cells` -> `internal readonly int[] cells`
// twin ref-return expects RG0003: `public int Level => level;` -> `public ref int Level => ref level;`
// twin array-return expects RG0003: `return copy;` -> `return cells;`
// twin array-as-object expects RG0003: `public int Level => level;` -> `public object Cells => cells;`
// twin array-in-a-tuple expects RG0003: `public int Level => level;` -> `public (int, int[]) Cells => (0, cells);`
// twin array-out expects RG0003: `public int Level => level;` -> `public void Leak(out int[] all) => all = cells;`
// twin array-stored-elsewhere expects RG0003: `public int Level => level;` -> `public void Leak(int[][] box) { if (box is { Length: > 0 }) box[0] = cells; }`
// twin unknown-call expects RG0003: `public int Level => level;` -> `public void Wipe() => Array.Clear(cells);`
// twin other-instance expects RG0003: `public int Level => level;` -> `public void Poke(Sealed other) { if (other != null) other.level = -1; }`
// twin this-from-the-constructor expects RG0003: `public int Level => level;` -> `public Sealed(Sealed[] all) { if (all is { Length: > 0 }) all[0] = this; }`
// twin one-array-two-fields expects RG0003: `public int Level => level;` -> `readonly int[] alias; public Sealed() { alias = cells; }`
// twin public-setter expects RG1003: `public int Level => level;` -> `public int Level { set => level = value; }`
// twin lambda expects RG0003: `public int Level => level;` -> `public Action Poke() => () => level = -1;`
// twin nested-type expects RG0003: `public int Level => level;` -> `public class Friend { public void Poke(Sealed it) => it.level = -1; }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("level >= 0 && cells[0] >= 0")]
public sealed partial class Sealed
{
    int level;
    readonly int[] cells = new int[2];
    public readonly int Size = 2;

    public int Level => level;

    public void Set() => Volatile.Write(ref cells[0], 1);

    public int[] Snapshot()
    {
        int[] copy = new int[Size];
        copy[0] = Volatile.Read(ref cells[0]);
        return copy;
    }
}
