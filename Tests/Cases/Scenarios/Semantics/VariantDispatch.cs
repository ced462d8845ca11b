// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    interface I<out T>{ T Get(); } class C:I<string>{ public string Get()=>"a"; }
    [Thread] void T1() { I<object> i = new C(); Assert(i.Get()!=null); }
}
