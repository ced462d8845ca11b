// expect: clean
// twin out-argument expects RG1003: `Get(out int other)` -> `Get(out int v)`
// twin in-a-teardown expects RG0002: `End() { }` -> `End() { Assert(Local<int>(Me, "v") == 0); }`
// twin around-foreign-memory expects RG1003: `At("inside"); At("after"); cells[0]++;` -> `At("inside"); cells[0]++; At("after");`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential), Invariant("""Local<int>(Me, "v") == 0 && !IsAt(Me, "inside")""")]
public partial class WatchedLocals
{
    public void Zero() { int v = 0; }

    public void Call() { Get(out int other); }

    public void Foreign(int[] cells) { if (cells is { Length: > 0 }) { At("inside"); At("after"); cells[0]++; } }

    [Teardown] public void End() { }

    [Ensures("r == 1")] void Get(out int r) => r = 1;
}
