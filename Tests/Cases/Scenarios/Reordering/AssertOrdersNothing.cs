// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int item=7,free;
    [Thread] void T1() { int v=item; Assert(v==7); free=1; }
    [Thread] void T2() { if(Volatile.Read(ref free)==1) item=0; }
}
