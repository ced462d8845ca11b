// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    Func<int>? f;
    [Thread] void T1() { int v=0; v=5; f=()=>v; }
    [Thread] void T2() { var g=f; if(g!=null) Assert(g()==5); }
}
