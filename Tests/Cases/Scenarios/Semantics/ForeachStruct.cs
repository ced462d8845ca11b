// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    struct D{ public int N; public void Inc()=>N++; }
    [Thread] void T1() { foreach(var d in new D[1]){ d.Inc(); Assert(d.N==1); } }
}
