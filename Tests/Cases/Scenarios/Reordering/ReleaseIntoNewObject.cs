// expect: clean
// twin plain expects RG2001: `volatile ` -> ``
// The release orders data before the field, and the field stays before the reference.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class ReleaseIntoNewObject
{
    sealed class Box { public volatile bool IsReady; }

    int data;
    Box? shared;

    [Thread]
    void Writer()
    {
        data = 1;
        shared = new Box { IsReady = true };
    }

    [Thread]
    void Reader()
    {
        if (shared is { IsReady: true })
            Assert(data == 1);
    }
}
