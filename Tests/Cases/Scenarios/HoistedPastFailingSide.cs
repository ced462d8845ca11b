// A store that both sides make may run before the load that decides, also if the side that never runs then fails.
// expect: RG2001
// twin unknown-call expects RG2001: `throw new InvalidOperationException();` -> `r = Guid.NewGuid().GetHashCode();`
// twin one-side-stores expects clean: `y = 1; throw` -> `throw`
// twin acquires expects clean: `int seen = x;` -> `int seen = Volatile.Read(ref x);`
using System;
using System.Threading;
using RgCheck;

[Scenario]
public sealed class Echo
{
    int x, y, r;

    [Thread]
    public void Ask()
    {
        int seen = x;
        if (seen == 5) { y = 1; throw new InvalidOperationException(); }
        else { y = 1; r = seen; }
    }

    [Thread] public void Answer() => Volatile.Write(ref x, Volatile.Read(ref y));
    [Finally] public void Check() => Spec.Assert(r != 1);
}
