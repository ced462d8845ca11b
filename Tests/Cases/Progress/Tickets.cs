// expect: clean
// twin no-obligation expects RG3001: `, Obligation]` -> `]`
// twin obligation-does-nothing expects RG3001: `, Obligation]` -> `]` `    [Ghost] long drawn` -> `    [Requires("holds[Me]"), Obligation] public void Idle() { } [Ghost] long drawn`
// twin waits-for-itself expects RG3001: `WaitsFor(owner[passed],` -> `WaitsFor(Me,`
// twin measure-does-not-fall expects RG3001: `mine[Me] - passed);` -> `0);`
// twin measure-rises expects RG3001: `mine[Me] - passed);` -> `mine[Me] - passed + drawn);`
// twin no-measure expects RG3001: `, mine[Me] - passed);` -> `);`
// twin no-wait expects RG3001: `WaitsFor(owner[passed], mine[Me] - passed);` -> ``
// twin plain-read expects RG2001: `Volatile.Read(ref serving) != ticket` -> `serving != ticket` `/* fence */` -> `Volatile.ReadBarrier();`
// twin plain-read-as-written expects clean: `Volatile.Read(ref serving) != ticket` -> `serving != ticket` `/* fence */` -> `Volatile.ReadBarrier();` `[Verified,` -> `[Verified(MemoryModel.Arm64),`
// twin holder-may-hang expects RG3001: `/* fence */` -> `} [Requires("holds[Me]"), Ensures("holds[Me]")] public void Stall(bool ever) { while (ever) { }`
// twin idle-thread-may-hang expects clean: `/* fence */` -> `} [Requires("!holds[Me]"), Ensures("!holds[Me]")] public void Stall(bool ever) { while (ever) { }`
// twin changing-local expects RG0002: `WaitsFor(owner[passed], mine[Me] - passed);` -> `WaitsFor(owner[passed], ticket - passed); ticket += 0 * ticket;`
// twin never-reads-again expects RG3001: `while (Volatile.Read(ref serving) != ticket)` -> `long now = Volatile.Read(ref serving); while (now != ticket)`
// twin a-static-obligation expects RG3001: `, Obligation]` -> `]` `long next, serving;` -> `long next, serving; [Obligation] public static void Idle() { }`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified, Invariant("next == drawn && serving == passed && 0 <= passed && passed <= drawn"), Invariant("ForAll(t => Implies(t >= 0 && holds[t], passed <= mine[t] && mine[t] < drawn && owner[mine[t]] == t))")]
[Invariant("ForAll((long n) => Implies(passed <= n && n < drawn, 0 <= owner[n] && owner[n] < int.MaxValue && holds[owner[n]] && mine[owner[n]] == n))")]
[Rely("holds[Me] == Old(holds[Me]) && mine[Me] == Old(mine[Me]) && Implies(holds[Me] && Old(passed) == mine[Me], passed == Old(passed))")]
public partial class Counter
{
    long next, serving;
    [Ghost] long drawn, passed;
    [Ghost] Map<int, bool> holds;
    [Ghost] Map<int, long> mine;
    [Ghost] Map<long, int> owner;

    [Requires("!holds[Me]"), Ensures("holds[Me] && mine[Me] == passed"), StarvationFree]
    public void Enter()
    {
        long ticket = Interlocked.Increment(ref next) - 1;
        Assume(ticket < long.MaxValue);
        Ghost(holds[Me] = true);
        Ghost(mine[Me] = drawn);
        Ghost(owner[drawn++] = Me);
        while (Volatile.Read(ref serving) != ticket)
        {
            WaitsFor(owner[passed], mine[Me] - passed);
        }
        /* fence */
    }

    [Requires("holds[Me] && mine[Me] == passed"), Ensures("!holds[Me]"), Obligation]
    public void Exit()
    {
        Volatile.Write(ref serving, serving + 1);
        Ghost(passed++);
        Ghost(holds[Me] = false);
    }
}
