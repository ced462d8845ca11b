// expect: RG1009
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    class A{} class B:A{}
    [Thread] void T1() { A[] a = new B[1]; a[0] = new A(); }
}
