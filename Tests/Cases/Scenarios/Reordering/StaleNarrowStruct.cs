// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    struct P{ public int A,B; } P p; int f;
    [Thread] void T1() { p=new P{A=1,B=1}; Volatile.Write(ref f,1); }
    [Thread] void T2() { if(f==1){ P q=p; Assert(q.A==1); } }
}
