// expect: RG0003
// The initializer goes on to turn the fast path on, which loses an update.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class SkippedInitializerSetsOtherType
{
    static class Options
    {
        public static bool SkipsLock;
    }

    static class Startup
    {
        static Startup() => Configure();

        public static void Run() { }

        static void Configure() => Options.SkipsLock = !System.IO.File.Exists("safe-mode");
    }

    int count;

    public SkippedInitializerSetsOtherType() => Startup.Run();

    void Add()
    {
        if (Options.SkipsLock)
            count++;
        else
            Interlocked.Increment(ref count);
    }

    [Thread] void A() => Add();
    [Thread] void B() => Add();
    [Finally] void Check() => Assert(count == 2);
}
