// expect: clean
// twin ordinary-fence expects RG2001: `MemoryBarrierProcessWide` -> `MemoryBarrier`
// twin x86-only expects RG2001: `if (!System.Runtime.Intrinsics.X86.X86Base.IsSupported) Volatile.ReadBarrier();` -> `if (System.Runtime.Intrinsics.X86.X86Base.IsSupported) Volatile.ReadBarrier();`
// twin on-x86 expects clean: `[Scenario]` -> `[Scenario(MemoryModel.X86Tso)]`
// twin not-per-thread expects RG1007: `[ThreadStatic] ` -> ``
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class Platform
{
    [ThreadStatic] static int mine;
    int fast, slow, data, flag;
    bool fastWon, slowWon;

    [Thread]
    void Fast()
    {
        mine = Environment.CurrentManagedThreadId;
        Volatile.Write(ref fast, 1);
        fastWon = Volatile.Read(ref slow) == 0;
        int seen = flag;
        if (!System.Runtime.Intrinsics.X86.X86Base.IsSupported) Volatile.ReadBarrier();
        Assert(data >= seen && mine == Thread.CurrentThread.ManagedThreadId);
    }

    [Thread]
    void Slow()
    {
        mine = -1;
        slow = 1;
        Interlocked.MemoryBarrierProcessWide();
        slowWon = fast == 0;
        data = 1;
        Volatile.Write(ref flag, 1);
    }

    [Finally] void Check() => Assert(!(fastWon && slowWon));
}
