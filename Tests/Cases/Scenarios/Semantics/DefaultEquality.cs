// expect: clean
// twin by-reference expects RG1007: `public override bool Equals(object? o)=>true; ` -> ``
using System;
using System.Collections.Generic;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    class A{ public override bool Equals(object? o)=>true; public override int GetHashCode()=>0;} class B:A{}
    [Thread] void T1() { Assert(EqualityComparer<B>.Default.Equals(new B(),new B())); }
}
