// expect: RG1009
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    readonly object g=new();
    [Thread] void T1() { bool t=true; Monitor.Enter(g,ref t); Monitor.Exit(g); }
}
