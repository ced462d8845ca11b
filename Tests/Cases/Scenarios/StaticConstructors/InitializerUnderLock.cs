// expect: clean
// The only thread runs the initializer itself, and the lock is reentrant.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class InitializerUnderLock
{
    static class Registry
    {
        public static readonly object Gate = new();
        static int count;

        public static int Register()
        {
            lock (Gate)
                return ++count;
        }
    }

    static class Plugin
    {
        public static readonly int Id = Registry.Register();
    }

    [Thread]
    void A()
    {
        lock (Registry.Gate)
            Assert(Plugin.Id == 1);
    }
}
