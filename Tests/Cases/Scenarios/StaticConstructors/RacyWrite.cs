// expect: RG1007
// twin one-type expects clean: `D.X=1;` -> `C.X=1;` `n==2` -> `n==1`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    static int n; static class C{ public static int X; static C(){ n++; } } static class D{ public static int X; static D(){ n++; } }
    [Thread] void T1() { C.X=1; }
    [Thread] void T2() { D.X=1; }
    [Finally] void End() { Assert(n==2); }
}
