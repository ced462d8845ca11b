// expect: RG1007
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    struct P{public byte A; public int B; public byte C;} P p;
    [Thread] void T1() { p=new P{A=1,B=1,C=1}; }
    [Thread] void T2() { P q=p; Assert(q.A==q.C); }
}
