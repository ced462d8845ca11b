// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario(MemoryModel.Arm64)]
public sealed class S
{
    object? x; int y; bool r;
    [Thread] void T1() { bool v=x!=null; y=1; r=v; }
    [Thread] void T2() { if(Volatile.Read(ref y)==1) x=this; }
    [Finally] void End() { Assert(!r); }
}
