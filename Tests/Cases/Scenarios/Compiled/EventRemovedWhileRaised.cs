// expect: clean
// twin read-twice expects RG1009: `Changed?.Invoke();` -> `if (Changed != null) Changed();`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An event must be read once, as its last handler may be removed at any time.</summary>
[Scenario]
public sealed class EventRemovedWhileRaised
{
    event Action? Changed;

    public EventRemovedWhileRaised() => Changed += Handle;

    static void Handle() { }

    [Thread] void Raiser() { Changed?.Invoke(); }

    [Thread] void Leaver() => Changed -= Handle;
}
