// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    double d=double.NaN;
    [Thread] void T1() { Assert(d is double.NaN); }
}
