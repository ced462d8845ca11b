// expect: RG1007
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    void M(){} Action? a;
    [Thread] void T1() { a=M; Action b=M; Interlocked.CompareExchange(ref a,null,b); Assert(a==null); }
}
