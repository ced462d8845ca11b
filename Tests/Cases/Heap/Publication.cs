// expect: clean
// twin wrong-content expects RG1003: `current = box;` -> `box.Value = 0; current = box;`
// twin written-late expects RG1003: `current = box;` -> `current = box; box.Value = 0;`
// twin null expects RG1009: `box == null ? 1 : ` -> ``
// twin only-its-own-fields-are-ordered expects RG2001: `box.Inner = null;` -> `box.Inner = new Box(1);`
// twin as-object expects RG0003: `current = box;` -> `current = box; Outside.Last = box;`
// twin in-a-tuple expects RG0003: `current = box;` -> `current = box; (Box, int) pair = (box, 1); (object, int) loose = pair;`
// twin foreign-node expects RG0003: `Box? box = current;` -> `Box? box = new Handle().Held;`
// twin unshared-is-mine expects RG1007: `Assert(box.Value == 1);` -> `Assert(box.Value == 2);`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Outside
{
    public static object? Last;
}

[Verified, Invariant("ForAll((Box box) => box.Value > 0)")]
public partial class Publication
{
    Box? current;

    public void Publish()
    {
        var box = new Box(1);
        box.Inner = null;
        Assert(box.Value == 1);
        current = box;
        Interlocked.MemoryBarrier();
    }

    [Ensures("Result<int>() > 0")]
    public int Read()
    {
        Box? box = current;
        int value = box == null ? 1 : box.Value;
        Volatile.ReadBarrier();
        return value;
    }

    sealed class Box(int value)
    {
        public int Value = value;
        public Box? Inner;
    }

    sealed class Handle : IDisposable
    {
        public Box? Held = null;

        public void Dispose() { }
    }
}
