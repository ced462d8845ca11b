// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    [Thread] void T1() { Assert(GetType()==typeof(S)); }
}
