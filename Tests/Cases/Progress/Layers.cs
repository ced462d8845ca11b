// expect: clean
// twin the-layer-promises-nothing expects RG3001: `[Verified, StarvationFree] public sealed partial class Cell` -> `[Verified] public sealed partial class Cell`
// twin the-layer-promises-less expects RG3001: `[Verified, StarvationFree] public sealed partial class Cell` -> `[Verified, DeadlockFree] public sealed partial class Cell`
// twin the-layer-asks-for-calls expects RG3001: `int value;` -> `int value; [Obligation] public void Poll() { }`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified, StarvationFree] public sealed partial class Cell
{
    int value;

    [Atomic("true")] public void Touch() => Interlocked.Increment(ref value);
}

[Verified, StarvationFree]
public partial class Upper
{
    readonly Cell cell = new();

    public void Touch() => cell.Touch();
}
