// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario(MemoryModel.Arm64)]
public sealed class S
{
    int[] d=new int[2]; int i,f;
    [Thread] void T1() { Volatile.Write(ref i,1); d[1]=1; Volatile.Write(ref f,1); }
    [Thread] void T2() { int k=i; if(k==1 && f==1) Assert(d[k]==1); }
}
