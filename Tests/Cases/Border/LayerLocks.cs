// expect: clean
// twin takes-a-foreign-lock expects RG0003: `readonly Spinning inner = new();` -> `readonly Spinning inner = Outside.Gate ?? new();`
// twin lets-its-lock-out expects RG0003: `public Lower() { }` -> `public Lower() => Outside.Gate = inner;`
// twin waits-for-a-foreign-monitor expects RG0003: `readonly object monitor = new();` -> `readonly object monitor = typeof(Upper);`
// twin calls-upward expects RG0003: `lock (monitor) { }` -> `Upper.Count();`
// twin leaves-a-static-lock expects RG0003: `public Lower() { }` -> `static readonly object common = new(); [Ensures("Holds(common)")] public static void Take() => Monitor.Enter(common);`
// twin no-field-holds-it expects RG0003: `readonly Lower lower = new();` -> `public Upper() { Lower[] few = [new()]; }` `lower.Touch();` -> ``
// twin stands-alone expects clean: `readonly Spinning inner = new();` -> `readonly Spinning inner = Outside.Gate ?? new();` `readonly Lower lower = new();` -> `` `lower.Touch();` -> ``
// twin monitor-leaves-by-contract expects RG1001: `Give(null);` -> `Give(own);`
// twin monitor-leaves-through-a-loop expects RG1001: `last = i;` -> `last = own;`
// twin monitor-is-thrown expects RG1001: `readonly object own = new();` -> `readonly Exception own = new(); public void Fail() => throw own;`
// twin monitor-of-a-lock expects RG1001: `lock (own)` -> `lock (outer)`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Outside
{
    public static Spinning? Gate;
    public static object? Thing;
}

[Verified, DeadlockFree]
public sealed partial class Lower
{
    readonly Spinning inner = new();
    readonly object monitor = new();

    public Lower() { }

    [Atomic("true")]
    public void Touch()
    {
        inner.Enter();
        inner.Exit();
        lock (monitor) { }
    }
}

[Verified]
public sealed partial class Upper
{
    static int calls;
    readonly Spinning outer = Outside.Gate ?? new();
    readonly object own = new();
    readonly Lower lower = new();

    public static void Count() => Interlocked.Increment(ref calls);

    public void Run()
    {
        outer.Enter();
        lock (own)
        {
            lower.Touch();
        }
        outer.Exit();
    }

    public void Share()
    {
        Give(null);
        object? last = null;
        for (int i = 0; Volatile.Read(ref Outside.Thing) is null; i++)
            last = i;
        Outside.Thing = last;
    }

    [Ensures("true")] void Give(object? thing) => Outside.Thing = thing;
}

[Verified, DeadlockFree]
[Invariant("state == (holder == Nobody ? 0 : 1)")]
[Rely("(holder == Me) == (Old(holder) == Me)")]
public sealed partial class Spinning : ILock
{
    int state;
    [Ghost] int holder = Nobody;

    public int Threads => int.MaxValue;

    [Ghost] Seq<int> ILock.Queue => holder == Nobody ? default : default(Seq<int>).Append(holder);

    [Requires("holder != Me"), Ensures("holder == Me")]
    public void Enter()
    {
        while (Interlocked.CompareExchange(ref state, 1, 0) != 0)
            WaitsFor(holder);
        Ghost(holder = Me);
    }

    [Requires("holder == Me"), Ensures("holder != Me")]
    public void Exit()
    {
        Volatile.Write(ref state, 0);
        Ghost(holder = Nobody);
    }

    void ILock.Enter(int thread) => Enter();

    void ILock.Exit(int thread) => Exit();
}
