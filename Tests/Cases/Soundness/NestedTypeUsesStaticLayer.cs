// expect: RG0003
// Real run: after Upper.Admin.Poke(), Upper.Get() returns 7.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("Value == v")]
public sealed partial class Cell
{
    int v;
    [Ghost] public int Value { get; private set; }
    [Ensures("Value == 0")] public Cell() { }
    [Atomic("Result<int>() == Old(Value)")] public int Get() => Interlocked.CompareExchange(ref v, 0, 0);
    [Atomic("Value == x")] public void Set(int x) { Interlocked.Exchange(ref v, x); Ghost(Value = x); }
}

[Verified, Invariant("cell.Value == 0")]
public sealed partial class Upper
{
    static readonly Cell cell = new();
    [Ensures("Result<int>() == 0")] public static int Get() => cell.Get();

    public static class Admin { public static void Poke() => cell.Set(7); }
}
