// expect: clean
// twin range expects RG1007: `and <= 9` -> `and <= 10`
// twin switch-statement expects RG1007: `case State.Busy when n > 0:` -> `case State.Busy:`
// twin enum-may-hold-anything expects RG1009: `, _ => 2` -> ``
// twin property expects RG1007: `{ X: > 0, Y: var y }` -> `{ X: >= 0, Y: var y }`
// twin tuple expects RG1007: `(0, not 0)` -> `(0, _)`
// twin type-parameter-may-be-a-struct expects RG1007: `where T : class` -> ``
// twin run-time-type expects RG0003: `item is null` -> `item is string`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public static partial class Patterns
{
    public enum State : byte { Idle, Busy }

    public struct Point { public int X, Y; }

    public static void Run<T>(int n, State state, Point point) where T : class
    {
        if (n is (>= 1 and <= 9) or 100)
            Assert(n > 0 && n != 10);
        switch (state)
        {
            case State.Busy when n > 0:
                Assert(n != 0);
                break;
        }
        int code = state switch { State.Idle => 0, State.Busy => 1, _ => 2 };
        if (point is { X: > 0, Y: var y })
            Assert(point.X != 0 && y == point.Y);
        if ((n, code) is (0, not 0))
            Assert(state != State.Idle);
        T? item = default;
        Assert(item is null);
    }
}
