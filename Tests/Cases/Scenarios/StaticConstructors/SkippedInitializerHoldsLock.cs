// expect: clean
// The initializer leaves the lock when it is done.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class SkippedInitializerHoldsLock
{
    static class Settings
    {
        static readonly object Gate = new();
        static bool hasFile;

        static Settings() => Reload();

        public static void Reload()
        {
            lock (Gate)
                hasFile = System.IO.File.Exists("settings.json");
        }

        public static void Touch()
        {
            lock (Gate) { }
        }
    }

    [Thread] void A() => Settings.Touch();
}
