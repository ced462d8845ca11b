// expect: clean
// twin not-partial expects RG0002: `sealed partial class Inner` -> `sealed class Inner`
// twin outer-not-partial expects RG0002: `static partial class Outer` -> `static class Outer`
// twin not-verified expects RG0002: `[Verified(Threads = 2)]` -> ``
// twin no-threads expects RG0002: `Threads = 2` -> `Threads = 0`
// twin not-an-expression expects RG0002: `"n >= 0"` -> `"n >= "`
// twin code-injection expects RG0002: `"n >= 0"` -> `"true); } static int Evil() { return (0"`
// twin directive expects RG0002: `"n >= 0"` -> `"true\n#if X\n#endif\n&& true"`
// twin empty expects RG0002: `"n >= 0"` -> `""`
// twin stray-lambda expects RG0002: `"n >= 0"` -> `"i => true"`
// twin verbatim expects clean: `"n >= 0"` -> `@"n >= 0 /* ""quoted"" */"`
// twin raw expects clean: `"n >= 0"` -> `"""n >= 0 && 'a' < 'b'"""`
// twin concatenated expects clean: `"n >= 0"` -> `nameof(n) + " >= " + "0 // comment"`
// twin predicate-fails expects RG1003: `level = n` -> `level = n - 1`
// twin progress expects clean: `public void Set` -> `[StarvationFree] public void Set`
// twin scenario expects RG0002: `public static partial class Outer` -> `[Scenario] public static partial class Outer`
// twin derived expects RG0003: `class Inner` -> `class Inner : Random`
// twin virtual-call expects RG0003: `sealed partial class Inner` -> `partial class Inner` `level = n;` -> `Hook(); protected virtual void Hook() { }`
// twin async expects RG0003: `public void Set` -> `public async void Set`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static partial class Outer<TKey> where TKey : notnull
{
    [Verified(Threads = 2)]
    [Invariant(nameof(IsValid))]
    public sealed partial class Inner
    {
        volatile int level;

        bool IsValid() => level >= 0;

        [Requires("n >= 0")]
        public void Set<TTag>(int n, TTag @class, TKey größe) where TTag : struct => level = n;
    }
}
