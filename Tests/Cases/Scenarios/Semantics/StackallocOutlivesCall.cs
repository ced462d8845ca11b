// expect: RG1009
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed unsafe class S
{
    int* p; int done; void M(){ int* q=stackalloc int[1]; *q=0; Atomic.Write(ref p,q,Ordering.Release); }
    [Thread] void T1() { M(); }
    [Thread] void T2() { int* r=Atomic.Read(ref p,Ordering.Acquire); if(r!=null) *r=1; }
}
