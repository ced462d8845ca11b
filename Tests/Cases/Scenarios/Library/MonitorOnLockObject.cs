// expect: RG1007
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    readonly Lock g=new(); int n;
    [Thread] void T1() { lock(g) n++; }
    [Thread] void T2() { object o=g; lock(o) n++; }
    [Finally] void End() { Assert(n==2); }
}
