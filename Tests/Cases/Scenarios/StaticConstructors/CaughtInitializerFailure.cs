// expect: clean
// twin uncaught expects RG1009: `(TypeInitializationException)` -> `(InvalidOperationException)`
// Only the thread that uses the type sees the exception, and it catches it.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class CaughtInitializerFailure
{
    static class Native
    {
        public static readonly int Version = Load();

        static int Load() => throw new InvalidOperationException();
    }

    int version;

    [Thread]
    void A()
    {
        try
        {
            version = Native.Version;
        }
        catch (TypeInitializationException)
        {
            version = -1;
        }
    }

    [Finally] void Check() => Assert(version == -1);
}
