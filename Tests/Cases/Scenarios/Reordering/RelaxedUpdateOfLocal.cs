// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int x,y,a,b;
    [Thread] void T1() { x=1; int d=0; Atomic.Add(ref d,1,Ordering.Relaxed); a=y; }
    [Thread] void T2() { y=1; Interlocked.MemoryBarrier(); b=x; }
    [Finally] void End() { Assert(a+b>0); }
}
