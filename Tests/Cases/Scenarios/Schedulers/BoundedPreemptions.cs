// expect: clean
// twin one-allowed expects RG1007: `Preemptions = 0` -> `Preemptions = 1`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A lost update needs one preemption, so a scenario that allows none does not find it.</summary>
[Scenario(MemoryModel.Sequential, Preemptions = 0)]
public sealed class BoundedPreemptions
{
    volatile int count;

    [Thread] void First() => count++;

    [Thread] void Second() => count++;

    [Finally] void Check() => Assert(count == 2);
}
