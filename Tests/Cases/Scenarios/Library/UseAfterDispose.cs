// expect: RG1009
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    readonly ManualResetEvent s=new(false);
    [Thread] void T1() { s.Set(); }
    [Thread] void T2() { s.Dispose(); }
}
