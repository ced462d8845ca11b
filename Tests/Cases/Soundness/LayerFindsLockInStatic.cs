// expect: RG3|RG1|RG0003
// The caller and its layer both read the same lock from a foreign static field, so Run takes it twice and never returns.
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Outside { public static Spinning1 Gate = new(); }

[Verified(MemoryModel.Sequential, Threads = 2)]
[DeadlockFree]
public unsafe partial class Subject
{
    readonly Spinning1 gate; readonly Lower lower;
    [Requires("n == Me")] public void Run(int n) { if (n < gate.Threads) { gate.Enter(n); lower.Touch(n); gate.Exit(n); } }
    public Subject() { gate = Outside.Gate; ArgumentNullException.ThrowIfNull(gate); lower = new(); }
}

[Verified(MemoryModel.DotNet)]
[Invariant("state == (holder == Nobody ? 0 : 1)")]
[Rely("(holder == Me) == (Old(holder) == Me)")]
[DeadlockFree]
public unsafe partial class Spinning1 : ILock
{
    int state;
    [Ghost] int holder = Nobody;
    public int Threads => 4;
    [Ghost] Seq<int> ILock.Queue => holder == Nobody ? default : default(Seq<int>).Append(holder);
    [Requires("thread == Me && Me < 4 && holder != Me"), Ensures("Me < 4 && holder == Me && true")]
    public void Enter(int thread) { while (Interlocked.CompareExchange(ref state, 1, 0) != 0) { WaitsFor(holder); } Ghost(holder = Me);  }
    [Requires("thread == Me && Me < 4 && holder == Me && true"), Ensures("holder != Me")]
    public void Exit(int thread) {  Volatile.Write(ref state, 0); Ghost(holder = Nobody); }
}

[Verified(MemoryModel.Sequential, Threads = 2)]
[DeadlockFree]
public unsafe partial class Lower
{
    readonly Spinning1 gate;
    [Requires("n == Me")] [Atomic("true")] public void Touch(int n) { if (n < gate.Threads) { gate.Enter(n);  gate.Exit(n); } }
    public Lower() { gate = Outside.Gate; ArgumentNullException.ThrowIfNull(gate); }
}
