// expect: clean
// twin array-in-exception expects RG0003: `"n", n, "negative"` -> `"n", cells, "negative"`
// twin this-in-exception expects RG0003: `"size", size, "negative"` -> `"size", this, "negative"`
// twin this-to-foreign expects RG0003: `Outside.Last = null;` -> `Outside.Last = this;`
// twin main-is-an-entry expects RG1003: `static void Unused()` -> `static void Main()`
// twin ghost-outside expects RG0002: `=> 0;` -> `=> leaks.Count;`
// twin foreign-precondition expects RG0003: `public void Make() { }` -> `public void Make() { new Other().Positive(0); }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Outside
{
    public static object? Last;

    public static int Peek(Leaks leaks) => 0;
}

[Verified(MemoryModel.Sequential)]
public partial class Other
{
    [Requires("n > 0")] public void Positive(int n) { }
}

[Verified(MemoryModel.Sequential), Invariant("cells[0] == 0"), Invariant("flag == 0")]
public partial class Leaks
{
    static int flag;
    readonly int[] cells = new int[1];
    [Ghost] public int Count;

    public Leaks(int size)
    {
        Outside.Last = null;
        if (size < 0)
            throw new ArgumentOutOfRangeException("size", size, "negative");
    }

    public void Check(int n)
    {
        if (n < 0)
            throw new ArgumentOutOfRangeException("n", n, "negative");
    }

    public void Make() { }

    static void Unused() => flag = 1;
}
