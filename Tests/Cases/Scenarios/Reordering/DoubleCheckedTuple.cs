// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    bool init; (int,int) v; readonly object g=new(); (int,int) Get(){ if(!init) lock(g){ if(!init){ v=(1,2); Volatile.Write(ref init,true);} } return v; }
    [Thread] void T1() { Assert(Get().Item1==1); }
    [Thread] void T2() { Assert(Get().Item1==1); }
}
