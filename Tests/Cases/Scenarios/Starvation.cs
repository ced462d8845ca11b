// expect: RG3001
// twin with-tickets expects clean: `while (Interlocked.Exchange(ref state, 1) != 0) { }` -> `int mine; do mine = Volatile.Read(ref next); while (Interlocked.CompareExchange(ref next, (mine + 1) % 2, mine) != mine); Wait(mine);` `[StarvationFree] public void Enter` -> `[StarvationFree] void Wait(int mine) { while (Volatile.Read(ref state) != mine) { } } int next; public void Enter` `Volatile.Write(ref state, 0)` -> `Volatile.Write(ref state, 1 - state)`
// twin some-thread-gets-through expects clean: `[StarvationFree]` -> `[DeadlockFree]`
// twin no-promise expects clean: `[StarvationFree]` -> ``
// twin through-an-inner-promise expects RG3001: `while (Interlocked.Exchange(ref state, 1) != 0) { } }` -> `while (!Try()) { } } [StarvationFree] bool Try() => Interlocked.Exchange(ref state, 1) == 0;`
// twin gives-up-in-time expects clean: `while (Interlocked.Exchange(ref state, 1) != 0) { } }` -> `while (Interlocked.Exchange(ref state, 1) != 0 && System.Environment.TickCount64 < 100) { } }`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

sealed class Gate
{
    int state;

    [StarvationFree] public void Enter() { while (Interlocked.Exchange(ref state, 1) != 0) { } }

    public void Exit() => Volatile.Write(ref state, 0);
}

[Scenario]
sealed class Overtaken
{
    readonly Gate gate = new();
    volatile bool done;

    [Thread] void Patient() { gate.Enter(); done = true; gate.Exit(); }
    [Thread] void Greedy() { while (!done) { gate.Enter(); gate.Exit(); } }
}
