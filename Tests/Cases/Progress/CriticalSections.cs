// expect: clean
// twin returns-while-holding expects RG1002: `if (n < 0) n = 0;` -> `if (n < 0) return;`
// twin throws-while-holding expects RG1002: `if (n < 0) n = 0;` -> `if (n < 0) throw new ArgumentException();`
// twin loops-for-ever expects RG3001: `for (int i = 0; i < n; i++)` -> `for (int i = 0; i < n; i |= 1)` `Bound(gate, 2L * n);` -> ``
// twin another-method-loops-for-ever expects RG3001: `if (open) total = 0;` -> `while (open) total = 0;`
// twin waits-inside expects RG3001: `if (open) total = 0;` -> `while (!Volatile.Read(ref ready)) { }`
// twin waits-outside expects clean: `public void Reset(bool open) {` -> `public void Reset(bool open) { while (!Volatile.Read(ref ready)) { }`
// twin breaks-its-bound expects RG3001: `Bound(gate, 2L * n);` -> `Bound(gate, 2L * n - 1);`
// twin bound-without-the-lock expects RG3001: `public void Reset(bool open) {` -> `public void Reset(bool open) { Bound(gate, 5);`
// twin unfair-lock expects RG3001: `[DeadlockFree] public void Add` -> `[StarvationFree] public void Add`
// twin a-poller-may-keep-the-lock-busy expects RG3001: `public void Reset(bool open) {` -> `public void Reset(bool open) { while (open) lock (gate) { }`
// twin keeps-the-lock expects RG3001: `public void Reset(bool open) {` -> `[Ensures("Holds(gate)")] public void Keep() => Monitor.Enter(gate); public void Reset(bool open) {`
// twin keeps-the-lock-and-must-give-it-up expects clean: `public void Reset(bool open) {` -> `[Ensures("Holds(gate)")] public void Keep() => Monitor.Enter(gate); [Requires("Holds(gate)"), Ensures("!Holds(gate)"), Obligation] public void Leave() => Monitor.Exit(gate); public void Reset(bool open) {`
// twin a-lock-with-no-name expects RG3002: `public void Reset(bool open) {` -> `public void Reset(bool open, string name) { if (name != null) lock (name) { }`
// twin an-obligation-that-does-not-give-it-up expects RG3001: `public void Reset(bool open) {` -> `[Ensures("Holds(gate)")] public void Keep() => Monitor.Enter(gate); [Obligation] public void Poll() { } public void Reset(bool open) {`
// twin leaves-a-lock-that-promises-nothing expects RG3001: `public void Reset(bool open) {` -> `readonly ILock other = null!; public Sum(ILock any) => other = any; [Requires("me == Me && other != null && Holds(other)"), Ensures("!Holds(other)")] public void Leave(int me) { lock (gate) other.Exit(me); } public void Reset(bool open) {`
// twin a-constructor-keeps-a-static-lock expects RG3001: `bool ready;` -> `bool ready; static readonly object all = new(); [Ensures("Holds(all)")] public Sum() => Monitor.Enter(all);`
// twin retries-under-the-lock expects clean: `public void Reset(bool open) {` -> `[DeadlockFree] public void Double() { for (bool done = false; !done;) { int seen; lock (gate) seen = total; lock (gate) if (done = total == seen) total = 2 * seen; } } public void Reset(bool open) {`
// twin counts-foreign-accesses expects RG3001: `Monitor.Exit(gate);` -> `Interlocked.Increment(ref Other.Count); Monitor.Exit(gate);` `[Verified]` -> `static class Other { public static int Count; } [Verified]`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Sum
{
    readonly object gate = new();
    [GuardedBy(nameof(gate))] int total;
    bool ready;

    [DeadlockFree] public void Add(int n)
    {
        Monitor.Enter(gate);
        if (n < 0) n = 0;
        Bound(gate, 2L * n);
        for (int i = 0; i < n; i++)
            total += i;
        Monitor.Exit(gate);
    }

    public void Reset(bool open) {
        lock (gate)
        {
            if (open) total = 0;
        }
    }
}
