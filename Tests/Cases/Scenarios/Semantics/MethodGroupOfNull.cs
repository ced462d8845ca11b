// expect: RG1009
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    class A{ public int F()=>1; } A? a;
    [Thread] void T1() { Func<int> f=a!.F; GC.KeepAlive(f); }
}
