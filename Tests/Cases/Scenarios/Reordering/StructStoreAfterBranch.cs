// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    struct P{public long A,B;} P y; int x,r;
    [Thread] void T1() { if(x==1) r=1; y=new P{A=1}; }
    [Thread] void T2() { if(Volatile.Read(ref y.A)==1) x=1; }
    [Finally] void End() { Assert(r==0); }
}
