// expect: clean
// twin reads-swap-on-dotnet expects RG2001: `Arm64` -> `DotNet`
// twin volatile-first-read expects clean: `Arm64` -> `DotNet` `int first = count;` -> `int first = Volatile.Read(ref count);`
// twin volatile-second-read expects RG2001: `Arm64` -> `DotNet` `int second = count;` -> `int second = Volatile.Read(ref count);`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Arm64)]
[Rely("Old(count) <= count")]
public sealed partial class Rising
{
    int count;

    public void Top() => Interlocked.Exchange(ref count, int.MaxValue);

    public void Watch()
    {
        int first = count;
        int second = count;
        Assert(first <= second);
    }
}
