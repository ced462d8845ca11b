// expect: clean
// twin no-dependency expects RG2001: `if (a == 1) y = 1;` -> `y = 1;`
// twin removable expects RG2001: `if (a == 1) y = 1;` -> `y = (a ^ a) + 1;`
// twin kept-on-arm expects clean: `if (a == 1) y = 1;` -> `y = (a ^ a) + 1;` `[Scenario]` -> `[Scenario(MemoryModel.Arm64)]`
// twin both-branches expects RG2001: `if (a == 1) y = 1;` -> `if (a == 1) { y = 1; } else { y = 1; }`
// twin after-the-branch expects RG2001: `if (a == 1) y = 1;` -> `if (a == 1) other = 1; y = 1;`
// twin branch-on-arm expects clean: `if (a == 1) y = 1;` -> `if (a == 1) other = 1; y = 1;` `[Scenario]` -> `[Scenario(MemoryModel.Arm64)]`
// twin stored-first expects RG2001: `int a = x; if (a == 1) y = 1; first = a;` -> `first = x + 0; y = 1;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class LoadBuffering
{
    int x, y, first, second, other;

    [Thread] void Left() { int a = x; if (a == 1) y = 1; first = a; }

    [Thread] void Right() { second = Volatile.Read(ref y); x = second; }

    [Finally] void Check() => Assert(first == 0 || other > 1);
}
