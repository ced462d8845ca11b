// expect: clean
// twin unsynchronized expects RG1007: `[MethodImpl(MethodImplOptions.Synchronized)] ` -> ``
using System;
using System.Runtime.CompilerServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int n; [MethodImpl(MethodImplOptions.Synchronized)] void I(){n++;}
    [Thread] void T1() { I(); }
    [Thread] void T2() { I(); }
    [Finally] void End() { Assert(n==2); }
}
