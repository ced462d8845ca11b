// expect: clean
// The runtime sees the cycle and lets one thread go on, so nothing waits for ever.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class StaticConstructorsNeedEachOther
{
    static class First
    {
        public static readonly int Size;

        static First() => Size = Second.Size + 1;
    }

    static class Second
    {
        public static readonly int Size;

        static Second() => Size = First.Size + 1;
    }

    [Thread] void A() => Assert(First.Size > 0);
    [Thread] void B() => Assert(Second.Size > 0);
}
