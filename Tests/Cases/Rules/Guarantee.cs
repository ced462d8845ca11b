// expect: clean
// twin violated expects RG1004: `seen + 1, seen` -> `seen + 2, seen`
// twin too-weak-for-the-rely expects RG1005: `count == Old(count) ||` -> `count <= Old(count) ||`
// twin broken-by-a-load expects RG1004: `count == Old(count) || ` -> ``
// twin wraps expects RG1004: `seen < 100` -> `seen != 100`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Rely("Old(count) <= count")]
[Guarantee("count == Old(count) || (long)count == Old(count) + 1L")]
public sealed partial class Counter
{
    int count;

    public bool TryCount()
    {
        int seen = Volatile.Read(ref count);
        return seen < 100 && Interlocked.CompareExchange(ref count, seen + 1, seen) == seen;
    }
}
