// expect: RG3001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    [Thread] void T1() { Thread.Sleep(Timeout.Infinite); }
}
