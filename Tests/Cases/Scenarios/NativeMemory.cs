// expect: clean
// twin use-after-free expects RG1009: `Interlocked.Decrement(ref users) == 0` -> `Interlocked.Decrement(ref users) == 1`
// twin double-free expects RG1009: `Interlocked.Decrement(ref users) == 0` -> `Interlocked.Decrement(ref users) < 2` `Assert(block[1] == 5);` -> ``
// twin bounds expects RG1009: `Assert(block[1] == 5)` -> `Assert(block[2] == 5)`
// twin dead-stack expects RG1009: `while (!Volatile.Read(ref node)) { }` -> ``
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed unsafe class Freeing
{
    readonly int* block = (int*)NativeMemory.Alloc(2, sizeof(int));
    bool* waiter;
    int users = 2;

    public Freeing() => block[1] = 5;

    [Thread] void First() { Use(); Wait(); }

    [Thread]
    void Second()
    {
        Use();
        bool* seen;
        while ((seen = Atomic.Read(ref waiter, Ordering.Acquire)) == null) { }
        Volatile.Write(ref *seen, true);
    }

    void Wait() { bool node = false; Atomic.Write(ref waiter, &node, Ordering.Release); while (!Volatile.Read(ref node)) { } }

    void Use() { Assert(block[1] == 5); if (Interlocked.Decrement(ref users) == 0) NativeMemory.Free(block); }
}
