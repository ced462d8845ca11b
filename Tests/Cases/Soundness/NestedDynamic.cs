// expect: RG0003
// 'dynamic' binds with the nested type's access. Real run: after C.Inner.Poke(c), c.Get() returns 1.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("x == 0")]
public sealed partial class C
{
    int x;
    [Ensures("Result<int>() == 0")] public int Get() => x;
    public static class Inner { public static void Poke(dynamic c) => c.x = 1; }
}
