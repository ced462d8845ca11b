// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    volatile bool f;
    [Thread] void T1() { var w=new SpinWait(); while(!f){ if(w.NextSpinWillYield) Thread.Yield(); w.SpinOnce(); } }
    [Thread] void T2() { f=true; }
}
