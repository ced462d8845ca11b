// expect: RG1|RG0003
// A deconstruction copies its right side first, so Deconstruct bumps a copy and Count() returns 0.
using RgCheck;

namespace Cases;

public struct Counter { public int N; public void Deconstruct(out int a, out int b) => a = b = ++N; }

[Verified]
public partial class Holder
{
    [GuardedBy("Me == 0")] Counter counter;

    [Requires("Me == 0"), Ensures("Result<int>() == 1")]
    public int Count() { counter = default; (_, _) = counter; return counter.N; }
}
