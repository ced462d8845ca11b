// expect: clean
// twin no-loop expects RG1003: `while (count == 0)` -> `if (count == 0)`
// twin wait-on-an-alias expects RG1001: `object any = gate;` -> `object any = flag ? Shared : gate;`
// twin constructor-keeps-it expects RG1002: `Waiting() { }` -> `Waiting() { Monitor.Enter(gate); }`
// twin callee-can-reach-it expects RG1001: `new Waiting(null)` -> `new Waiting(gate)`
// twin bad-timeout expects RG1003: `TryEnter(Shared, 5)` -> `TryEnter(Shared, patience)`
// twin scope-copy expects RG1001: `End(ref Lock.Scope scope)` -> `End(in Lock.Scope scope)` `End(ref scope)` -> `End(in scope)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public partial class Waiting
{
    static readonly object Shared = new();
    [LockInvariant("count >= 0")] readonly object gate = new();
    readonly Lock other = new();
    [GuardedBy(nameof(gate))] int count;

    public Waiting() { }

    Waiting(object? unused) { }

    public void Take() { lock (gate) { while (count == 0) Monitor.Wait(gate); count--; } }

    public void Nested(bool flag) { object any = gate; lock (Shared) lock (any) Monitor.Wait(any); }

    public void Try(TimeSpan patience) { lock (gate) { count = -1; if (Monitor.TryEnter(Shared, 5)) Monitor.Exit(Shared); count = 0; } }

    public void Make() { lock (gate) new Waiting(null); }

    public void Scoped() { Lock.Scope scope = other.EnterScope(); End(ref scope); scope.Dispose(); }

    static void End(ref Lock.Scope scope) => scope.Dispose();
}
