// expect: clean
// twin nested expects RG1007: `outer.Inner.X != 0` -> `outer.Inner.X == 0`
// twin defensive-copy expects RG1007: `frozen.X == 0` -> `frozen.X == 1`
// twin ref-conditional expects RG1007: `a + b == 5` -> `a + b == 0`
// twin from-end expects RG1009: `items[^1]` -> `items[^0]`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
public partial class Initializers
{
    struct Inner { public int X; public void Bump() => X++; }
    struct Outer { public Inner Inner; }

    public void Nested(bool flag)
    {
        var outer = new Outer { Inner = { X = flag ? 1 : 2 } };
        Assert(outer.Inner.X != 0);
    }

    public void Copy()
    {
        Inner inner = default;
        ref readonly Inner frozen = ref inner;
        frozen.Bump();
        Assert(frozen.X == 0);
    }

    public void Choose(bool flag)
    {
        int a = 0, b = 0;
        (flag ? ref a : ref b) = 5;
        Assert(a + b == 5);
    }

    public int Last() { int[] items = [1, 2]; return items[^1]; }
}
