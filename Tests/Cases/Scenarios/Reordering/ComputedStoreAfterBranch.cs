// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int x,y,z,r;
    [Thread] void T1() { if(x==1) r=1; int k=z; y=k+1; }
    [Thread] void T2() { if(Volatile.Read(ref y)==1) x=1; z=0; }
    [Finally] void End() { Assert(r==0); }
}
