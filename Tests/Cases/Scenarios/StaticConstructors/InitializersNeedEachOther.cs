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
public sealed class InitializersNeedEachOther
{
    static class First
    {
        public static readonly int Size = 4;
        public static readonly int Total = Second.Size + 1;
    }

    static class Second
    {
        public static readonly int Size = 2;
        public static readonly int Total = First.Size + 1;
    }

    [Thread] void A() => Assert(First.Size == 4);
}
