// expect: RG1009
using System;
using System.Collections.Generic;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    readonly List<int> l=new(); readonly object g=new();
    [Thread] void T1() { lock(g) l.Add(1); }
    [Thread] void T2() { List<int>.Enumerator e; lock(g) e=l.GetEnumerator(); lock(g) e.MoveNext(); }
}
