// expect: clean
// twin cancels-out expects RG2001: `y = r + 1;` -> `y = r ^ r;`
// twin masked-away expects RG2001: `y = r + 1;` -> `y = r - (r & -1);`
// twin independent expects RG2001: `y = r + 1;` -> `y = 1;`
// twin as-written-on-arm expects clean: `y = r + 1;` -> `y = r * r;` `DotNet` -> `Arm64`
// twin control expects clean: `y = r + 1;` -> `if (r == 1) y = 1;`
// twin both-branches-store expects RG2001: `y = r + 1;` -> `if (r == 1) y = 1; else y = 1;`
// twin store-after-the-join expects RG2001: `y = r + 1;` -> `if (r == 1) Thread.Yield(); y = 1;`
// twin store-after-the-join-on-arm expects clean: `y = r + 1;` -> `if (r == 1) Thread.Yield(); y = 1;` `DotNet` -> `Arm64`
// twin value-known-from-a-branch expects RG2001: `y = r + 1;` -> `if (r == 1) y = r; else if (r == 2) y = r - 1;`
// twin earlier-call expects RG2001: ` && !ran` -> `` `y = r + 1;` -> `if (r == 1) y = 1;`
// twin on-one-path-only expects RG2001: `y = r + 1;` -> `y = other ? r : 1;` `DotNet` -> `Arm64`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.DotNet)]
[Rely("Implies(Me == 0, ran == Old(ran))")]
public sealed partial class Relayed
{
    int x, y;
    [Ghost] bool ran;

    [Requires("Me == 0 && !ran")]
    public void Run(bool other)
    {
        int r = x;
        Ghost(ran = true);
        y = r + 1;
    }
}
