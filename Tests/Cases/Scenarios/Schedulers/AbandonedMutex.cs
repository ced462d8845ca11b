// expect: clean
// twin kept expects RG1009: `mutex.WaitOne(); mutex.ReleaseMutex();` -> `mutex.WaitOne();`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A thread that ends while it holds a mutex abandons it, and the next wait throws.</summary>
[Scenario]
public sealed class AbandonedMutex
{
    readonly Mutex mutex = new();

    [Thread] void Holder() { mutex.WaitOne(); mutex.ReleaseMutex(); }

    [Finally] void Check() => mutex.WaitOne(0);
}
