// expect: clean
// twin no-lock expects RG1007: `gate.Wait(() => count++)` -> `count++`
// package: System.Reactive 6.1.0
using System;
using System.Threading;
using System.Threading.Tasks;
using System.Reactive.Concurrency;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An AsyncLock runs its actions one at a time, on whichever thread holds it.</summary>
[Scenario]
public sealed class RxAsyncLock
{
    readonly AsyncLock gate = new();
    int count;

    void Add() => gate.Wait(() => count++);

    [Thread] void First() => Add();

    [Thread] void Second() => Add();

    [Finally] void Check() => Assert(count == 2);
}
