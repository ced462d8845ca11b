// expect: clean
// twin nested-type expects RG0003: `=> pair.GetHashCode();` -> `=> pair.second;`
// twin through-ref expects RG2002: `other.first = 1; Thread.MemoryBarrier();` -> `other.first = 1;`
// twin through-array expects RG2002: `all[0].first = 1; Thread.MemoryBarrier();` -> `all[0].first = 1;`
// twin ref-parameter expects RG2002: `cell = 1; Thread.MemoryBarrier();` -> `cell = 1;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Ordered(nameof(first), nameof(second))]
public struct Pair
{
    int first, second;

    public static int ByRef(ref Pair other) { other.first = 1; Thread.MemoryBarrier(); return other.second; }

    public static int InArray(Pair[] all) { all[0].first = 1; Thread.MemoryBarrier(); return all[0].second; }

    public static class Nested
    {
        public static int Read(Pair pair) => pair.GetHashCode();
    }
}

public class Passed
{
    int first, second;

    public int Run() => Both(ref first);

    [Ordered(nameof(first), nameof(second))]
    int Both(ref int cell) { cell = 1; Thread.MemoryBarrier(); return second; }
}
