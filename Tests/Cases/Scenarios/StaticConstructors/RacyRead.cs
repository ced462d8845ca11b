// expect: RG1007
// twin either-value expects clean: `C.X==0` -> `C.X<=1`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario(MemoryModel.Sequential)]
public sealed class S
{
    static int n; static class C{ public static readonly int X; static C(){ X=Volatile.Read(ref n); } }
    [Thread] void T1() { Assert(C.X==0); }
    [Thread] void T2() { Volatile.Write(ref n,1); }
}
