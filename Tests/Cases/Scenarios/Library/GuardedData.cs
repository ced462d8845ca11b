// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    readonly object g=new(); [GuardedBy("true")] int n;
    [Thread] void T1() { lock(g) n++; }
    [Thread] void T2() { lock(g) n++; }
}
