// expect: clean
// twin racy-read expects RG1007: `Requires("Me == 0")] public void Read` -> `Requires("Me == 1")] public void Read`
// twin between-the-fields expects RG1003: `[Rely` -> `[Invariant("pair.A == pair.B")] [Rely`
// twin in-either-order expects RG1003: `[Rely` -> `[Invariant("pair.A >= pair.B")] [Rely`
// twin wide-value expects RG1007: `[GuardedBy("Me == 0")] T? item;` -> `T? item;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
[Rely("Implies(Me == 0, pair.A == Old(pair.A) && pair.B == Old(pair.B) && Equals(item, Old(item)))")]
public sealed partial class Torn<T>
{
    struct Pair { public long A, B; }

    Pair pair;
    [GuardedBy("Me == 0")] T? item;

    [Requires("Me == 0")]
    public void Write(T value)
    {
        pair = new Pair { A = 1, B = 1 };
        item = value;
        Assert(Equals(item, value));
    }

    [Requires("Me == 0")] public void Read()
    {
        Pair seen = pair;
        Assert(seen.A == pair.A && seen.B == pair.B);
    }
}
