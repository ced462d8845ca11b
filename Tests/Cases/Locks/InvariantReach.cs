// expect: clean
// twin data-of-another-lock expects RG1003: `[GuardedBy(nameof(first))] int y;` -> `[GuardedBy(nameof(second))] int y;` `{ x = value; y = value; }` -> `x = value; y = value;`
// twin element-of-another-lock expects RG1003: `cells[i] == 0` -> `cells[1 - i] == 0`
// twin another-lock-changes-hands expects RG1003: `"x == y"` -> `"x == y && !IsLocked(second)"` `lock (second)` -> `lock (second) { }`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public sealed partial class Mirror
{
    [LockInvariant("x == y")] readonly object first = new();
    readonly object second = new();
    [GuardedBy(nameof(first))] int x;
    [GuardedBy(nameof(first))] int y;

    public void Set(int value)
    {
        lock (second)
        {
            lock (first) { x = value; y = value; }
        }
    }
}

[Verified]
public sealed partial class Stripes
{
    [LockInvariant("i => cells[i] == 0")] readonly object[] locks = [new(), new()];
    [GuardedBy(nameof(locks))] readonly int[] cells = new int[2];

    public void Flicker()
    {
        lock (locks[0])
        {
            cells[0] = 1;
            cells[0] = 0;
        }
    }
}
