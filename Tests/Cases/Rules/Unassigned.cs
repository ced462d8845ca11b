// expect: clean
// twin one-side-only expects RG1002: `else value = 1;` -> ``
// twin another-instantiation expects RG1002: `Id<int>.Value == Id<int>.Value` -> `Id<int>.Value == Id<long>.Value`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

static class Id<T>
{
    public static readonly int Value = Environment.TickCount;
}

[Verified]
public static unsafe partial class Reader
{
    [Ensures("Result<int>() == 1")]
    public static int Get(bool early)
    {
        int value;
        if (early) value = 1;
        else value = 1;
        int* address = &value;
        return *address;
    }

    [Ensures("Result<bool>()")]
    public static bool Same() => Id<int>.Value == Id<int>.Value;
}
