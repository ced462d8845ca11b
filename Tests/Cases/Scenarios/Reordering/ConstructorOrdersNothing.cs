// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario(MemoryModel.Arm64)]
public sealed class S
{
    class N(int v){public int V=v;} int x,y; N? r;
    [Thread] void T1() { var n=new N(x); y=1; r=n; }
    [Thread] void T2() { if(Volatile.Read(ref y)==1) x=1; }
    [Finally] void End() { Assert(r!.V==0); }
}
