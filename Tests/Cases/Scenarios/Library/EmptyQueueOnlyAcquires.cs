// expect: RG2001
using System;
using System.Collections.Concurrent;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario(MemoryModel.X86Tso)]
public sealed class S
{
    int sleeping,a; bool e; readonly ConcurrentQueue<int> q=new();
    [Thread] void T1() { q.Enqueue(1); Interlocked.MemoryBarrier(); a=Volatile.Read(ref sleeping); }
    [Thread] void T2() { Volatile.Write(ref sleeping,1); e=q.IsEmpty; }
    [Finally] void End() { Assert(a==1||!e); }
}
