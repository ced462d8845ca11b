// expect: clean
// twin after-the-body expects RG1008: `} /* left */` -> `} count = 0;`
// twin after-break expects RG1008: `/* broke */` -> `count = 0;`
// twin in-outer-finally expects RG1008: `/* finally */` -> `count = 0;`
// twin on-throw expects RG1003: `if (n == 7) throw new ArgumentException();` -> `if (n == 7) { count = -1; throw new ArgumentException(); }`
// twin on-return expects RG1003: `if (n == 8) return count;` -> `if (n == 8) return count = -1;`
// twin each-round expects RG1007: `Assert(count >= 0);` -> `Assert(i == 0 || count == 1);`
// twin scope-ended expects RG1008: `using (gate.EnterScope()) count = 1;` -> `using (gate.EnterScope()) { } count = 1;`
// twin monitor-is-another-lock expects RG1008: `gate.Enter(); count = 2; gate.Exit();` -> `lock ((object)gate) count = 2;`
// twin static-unlocked expects RG1008: `lock (Shared) made++;` -> `made++;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public partial class LockObjects
{
    static readonly Lock Shared = new();
    [GuardedBy(nameof(Shared))] static int made;

    [LockInvariant("count >= 0")] readonly Lock gate = new();
    [GuardedBy(nameof(gate))] int count;

    public int Run(int n)
    {
        try
        {
            for (int i = 0; i < n; i++)
            {
                lock (gate)
                {
                    Assert(count >= 0);
                    if (n == 7) throw new ArgumentException();
                    if (n == 8) return count;
                    if (n == 9) break;
                    try { count = -1; if (n == 10) continue; } finally { count = 1; }
                } /* left */
            }
            /* broke */
        }
        finally { /* finally */ }
        return 0;
    }

    public void Scoped() { using (gate.EnterScope()) count = 1; }

    public void Explicit() { gate.Enter(); count = 2; gate.Exit(); lock (Shared) made++; }
}
