// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int x,y,r;
    [Thread] void T1() { int v=Math.Min(x,5); y=1; r=v; }
    [Thread] void T2() { if(Volatile.Read(ref y)==1) x=1; }
    [Finally] void End() { Assert(r==0); }
}
