// expect: RG1007
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    uint t=uint.MaxValue;
    [Thread] void T1() { uint mine=t; uint next=mine+1; Assert(next>0); }
}
