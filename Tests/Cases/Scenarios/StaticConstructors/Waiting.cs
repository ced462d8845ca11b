// expect: clean
// twin needs-the-type-first expects RG3001: `Volatile.Write(ref f,1); C.X=2;` -> `C.X=2; Volatile.Write(ref f,1);`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    static int f; static class C{ public static int X; static C(){ while(Volatile.Read(ref f)==0){} } }
    [Thread] void T1() { C.X=1; }
    [Thread] void T2() { Volatile.Write(ref f,1); C.X=2; }
}
