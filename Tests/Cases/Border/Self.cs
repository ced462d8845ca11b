// expect: clean
// twin from-the-constructor-through-a-loop expects RG0003: `last = i;` -> `last = this;`
// twin from-the-constructor-through-a-field expects RG0003: `Outside.Last = last;` -> `Outside.Last = self;`
// twin into-a-static-field expects RG0003: `newest = null;` -> `newest = this;`
// twin from-an-atomic-method expects RG0003: `Tag() => null;` -> `Tag() => self;`
// twin from-an-atomic-method-by-a-static expects RG0003: `Tag() => null;` -> `Tag() { newest = self; return null; }`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Outside
{
    public static object? Last;
    public static bool Stop;
}

[Verified(MemoryModel.Sequential)]
public sealed partial class Tagged
{
    static object? newest;
    readonly object self;

    public Tagged()
    {
        self = this;
        object? last = null;
        for (int i = 0; !Outside.Stop; i++)
            last = i;
        Outside.Last = last;
        newest = null;
    }

    [Atomic("true")] public object? Tag() => null;

    public object Self() => self;

    public static object? Newest() => newest;
}
