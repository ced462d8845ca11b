// expect: RG2001
// twin release expects clean: `y = 1;` -> `Volatile.Write(ref y, 1);`
// Load buffering: the store depends on nothing.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class TypeTestThenStore
{
    object? x;
    int y;
    bool sawText;
    int sawY;

    [Thread]
    void A()
    {
        sawText = x is string;
        y = 1;
    }

    [Thread]
    void B()
    {
        sawY = Volatile.Read(ref y);
        x = "text";
    }

    [Finally] void Check() => Assert(!(sawText && sawY == 1));
}
