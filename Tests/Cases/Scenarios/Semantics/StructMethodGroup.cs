// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    struct P{ public int X; public int Inc()=>++X; }
    [Thread] void T1() { var p=new P(); Func<int> f=p.Inc; f(); Assert(f()==2 && p.X==0); }
}
