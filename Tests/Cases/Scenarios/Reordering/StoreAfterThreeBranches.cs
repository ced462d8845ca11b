// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int x,y,r;
    [Thread] void T1() { int v=x; if(v==1) r=1; if(v==2) r=2; if(v==3) r=3; y=1; }
    [Thread] void T2() { if(Volatile.Read(ref y)==1) x=1; }
    [Finally] void End() { Assert(r==0); }
}
