// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int x,y,a,b;
    [Thread] void T1() { x=1; a=y; }
    [Thread] void T2() { y=1; Interlocked.MemoryBarrierProcessWide(); b=x; }
    [Finally] void End() { Assert(a+b>0); }
}
