// expect: clean
// twin through-a-loop expects RG0003: `found = i;` -> `found = (nint)cells;`
// twin through-a-contract expects RG0003: `Twice(1)` -> `Twice((nint)cells)`
// twin through-a-ref expects RG0003: `slot = 1;` -> `slot = (nint)cells;`
// twin through-a-struct expects RG0003: `return pair.Count;` -> `return pair.Address;`
// twin through-an-array expects RG0003: `many[0] = 1;` -> `many[0] = (nint)cells;`
// twin through-a-ref-result expects RG0003: `only[0] = 1;` -> `only[0] = (nint)cells;`
// twin disguised expects RG0003: `(long)cells & 7` -> `(long)cells ^ 7`
// twin in-halves expects RG0003: `(int)(cells + 1 - cells)` -> `(int)((long)cells >> 32)`
// twin distance-from-null expects RG0003: `public int Index() => (int)(cells + 1 - cells);` -> `public long Index(int* zero) => cells - zero;`
// twin inside-a-cell expects RG0003: `Outside.Word = 0;` -> `Outside.Word = (nint)(&cells[1]);`
// twin kept-in-a-cell expects RG0003: `*word = 5;` -> `*word = (nint)cells;`
// twin public-readonly-field expects RG0003: `    readonly nint start;` -> `    public readonly nint start;`
// twin ghost-getter expects RG0003: `=> *cells;` -> `=> (nint)cells;`
// twin to-another-instance expects RG0003: `new Block(0)` -> `new Block(start)`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Outside
{
    public static nint Word;
}

[Verified(MemoryModel.Sequential), Invariant("Allocated(cells, 2) && Allocated(word)")]
public unsafe partial class Block
{
    readonly int* cells = (int*)NativeMemory.AllocZeroed(8);
    readonly nint* word = (nint*)NativeMemory.AllocZeroed(8);
    readonly nint start;
    bool stop;

    public Block(nint hint)
    {
        start = (nint)cells;
        Outside.Word = hint;
    }

    [Ghost] public nint First => *cells;

    public nint Find()
    {
        nint found = 0;
        for (int i = 0; !Volatile.Read(ref stop); i++)
            found = i;
        return found;
    }

    public nint Double() => Twice(1);

    public void Fill(ref nint slot) => Put(ref slot);

    public long Count()
    {
        (nint Address, int Count) pair = (start, 2);
        return pair.Count;
    }

    public nint[] Many()
    {
        var many = new nint[1];
        many[0] = 1;
        return many;
    }

    public ref nint One()
    {
        var only = new nint[1];
        only[0] = 1;
        return ref only[0];
    }

    public long Tag() => (long)cells & 7;

    public int Index() => (int)(cells + 1 - cells);

    public void Clear() { Outside.Word = 0; }

    public void Keep() { *word = 5; }

    public nint Kept() => *word;

    public object Copy() => new Block(0);

    [Ensures("true")] static nint Twice(nint value) => value + value;

    [Ensures("true")] void Put(ref nint slot) { slot = 1; }
}
