// expect: clean
// twin copy-is-separate expects RG1007: `copy.Count == 1 && counter.Count == 2` -> `copy.Count == 2`
// twin readonly-gets-a-copy expects RG1007: `frozen.Count == 0` -> `frozen.Count == 1`
// twin in-gets-a-copy expects RG1007: `counter.Count == 2);` -> `counter.Count == 3);`
// twin with-copies expects RG1007: `changed.Count == 9` -> `copy.Count == 9`
// twin swap expects RG1007: `a == 2 && b == 1` -> `a == b`
// twin generic-constraint expects RG1007: `copy.Count == 3` -> `copy.Count == 1`
// twin overlap expects RG0003: `FieldOffset(64)` -> `FieldOffset(2)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public sealed partial class Structs
{
    interface ICount { void Bump(); }

    struct Counter : ICount
    {
        public int Count { get; set; }

        public void Bump() => Count++;
    }

    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Explicit)]
    struct Padded
    {
        [System.Runtime.InteropServices.FieldOffset(0)] public int Low;
        [System.Runtime.InteropServices.FieldOffset(64)] public int High;
    }

    readonly Counter frozen;
    Padded padded;

    static void Peek(in Counter counter) => counter.Bump();

    static void Twice<T>(ref T counter) where T : struct, ICount
    {
        counter.Bump();
        counter.Bump();
    }

    public void Run(bool flag)
    {
        Counter counter = new();
        counter.Bump();
        Counter copy = counter;
        counter.Bump();
        Peek(counter);
        Assert(copy.Count == 1 && counter.Count == 2);

        frozen.Bump();
        Assert(frozen.Count == 0);

        Counter changed = copy with { Count = flag ? 9 : 9 };
        Assert(changed.Count == 9);
        Twice(ref copy);
        Assert(copy.Count == 3);

        (int a, int b) = (1, 2);
        (a, b) = (b, a);
        Assert(a == 2 && b == 1);
        Interlocked.Increment(ref padded.High);
    }
}
