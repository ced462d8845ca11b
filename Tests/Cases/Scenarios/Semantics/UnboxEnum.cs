// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    enum E{A,B}
    [Thread] void T1() { object o=E.B; Assert((int)o==1); }
}
