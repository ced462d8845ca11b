// expect: RG1007
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    class A{ public virtual int F()=>1; } class B:A{ public override int F()=>2; public Func<int> G()=>base.F; }
    [Thread] void T1() { Assert(new B().G()()==2); }
}
