// expect: clean
// twin may-be-one-variable expects RG1002: `a <= b` -> `a < b`
// twin raced-on-by-the-caller expects RG1007: `Assert(flag == 1)` -> `int seen = Volatile.Read(ref flag); Assert(seen == 1)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public static partial class Arguments
{
    [Ensures("a <= b")]
    public static void Pair(out int a, out int b)
    {
        a = 1;
        b = 2;
    }

    public static void Raise(ref int flag)
    {
        flag = 1;
        Assert(flag == 1);
    }
}
