// expect: clean
// twin reset-at-once expects RG3001: `signal.Set();` -> `signal.Set(); signal.Reset();`
// package: Nito.AsyncEx.Coordination 5.1.2
using System;
using System.Threading;
using System.Threading.Tasks;
using Nito.AsyncEx;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A waiter of an AsyncManualResetEvent sees what was written before it was set, unless it is reset first.</summary>
[Scenario]
public sealed class NitoManualResetEvent
{
    readonly AsyncManualResetEvent signal = new();
    int data;

    [Thread] void Setter() { data = 7; signal.Set(); }

    [Thread] async Task Waiter() { await signal.WaitAsync(); Assert(data == 7); }
}
