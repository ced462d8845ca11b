// A type with only field initializers may be initialized at any time before its first use.
// expect: RG1007
// twin explicit-constructor expects clean: `X=n; }` -> `X=n; static C(){} }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    static int n; static class C{ public static readonly int X=n; }
    [Thread] void T1() { n=1; Assert(C.X==1); }
}
