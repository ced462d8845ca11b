// expect: clean
// twin racy-while-shared expects RG2001: `[OwnedWhen("Me == 0 && !open")] int a;` -> `int a;` `[OwnedWhen("Me == 0 && !open")] int b;` -> `int b;`
// twin touched-while-owned expects RG1008: `if (Volatile.Read(ref open))` -> `if (!Volatile.Read(ref open))`
// twin stale-load-sees-the-owner expects RG2001: `if (Volatile.Read(ref open))` -> `if (open)`
// twin guarded-allows-no-race expects RG1008: `[OwnedWhen("Me == 0 && !open")] int a;` -> `[GuardedBy("Me == 0 && !open")] int a;`
// twin both-kinds expects RG0002: `int a;` -> `[GuardedBy("Me == 0")] int a;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Rely("Implies(Old(open), open)"), Rely("Implies(Me == 0, open == Old(open))")]
public sealed partial class Setup
{
    [OwnedWhen("Me == 0 && !open")] int a;
    [OwnedWhen("Me == 0 && !open")] int b;
    bool open;

    [Requires("Me == 0 && !open")]
    public void Open()
    {
        a = 1;
        b = 2;
        Volatile.Write(ref open, true);
    }

    [Requires("Me != 0")]
    public int Use()
    {
        if (Volatile.Read(ref open))
            return a + Interlocked.Increment(ref b);
        return 0;
    }
}
