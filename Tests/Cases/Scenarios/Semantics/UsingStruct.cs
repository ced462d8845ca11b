// expect: RG1007
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    struct G:IDisposable{ public int[] A; public bool Taken; public void Enter()=>Taken=true; public void Dispose(){ if(Taken) A[0]++; } }
    [Thread] void T1() { var a=new int[1]; using(var g=new G{A=a}) g.Enter(); Assert(a[0]==0); }
}
