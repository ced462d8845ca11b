// expect: clean
// twin auto-reset expects RG3001: `EventResetMode.ManualReset` -> `EventResetMode.AutoReset`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An event that resets itself lets only one waiter through.</summary>
[Scenario]
public sealed class OneSignalForTwo
{
    readonly EventWaitHandle opened = new(false, EventResetMode.ManualReset);

    [Thread] void First() => opened.WaitOne();

    [Thread] void Second() => opened.WaitOne();

    [Thread] void Opener() => opened.Set();
}
