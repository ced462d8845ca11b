// expect: clean
// twin collection-expression expects RG1007: `a = new int[0], b = new int[0]` -> `a = [], b = []`
// twin params expects RG1007: `c = All(1), d = All(1)` -> `c = All(), d = All()`
// twin callers expects RG1007: `Assert(a != given)` -> `Assert(none != given)`
// twin field expects RG1007: `Assert(a != kept)` -> `Assert(none != kept)`
// Both [] and an empty params list are Array.Empty<T>(), which any other code may have too.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public partial class Arrays(int size)
{
    readonly int[] kept = size <= 0 ? [] : new int[size];

    static int[] All(params int[] all) => all;

    public void Compare(int[] given)
    {
        int[] a = new int[0], b = new int[0];
        int[] c = All(1), d = All(1);
        int[] none = [];
        Assert(a != b && c != d);
        Assert(a != given);
        Assert(a != kept);
        Assert(none != null && none.Length == 0 && none != a);
    }

    public int First() => kept.Length > 0 ? kept[0] : 0;
}
