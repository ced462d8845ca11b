// expect: clean
// twin not-disposed expects RG3001: `using IEnumerator<int> each` -> `IEnumerator<int> each`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>An iterator that holds a semaphore releases it only when it is disposed.</summary>
[Scenario]
public sealed class IteratorLeavesLock
{
    readonly SemaphoreSlim gate = new(1);

    IEnumerable<int> Items()
    {
        gate.Wait();
        try { yield return 1; yield return 2; }
        finally { gate.Release(); }
    }

    void TakeFirst() { using IEnumerator<int> each = Items().GetEnumerator(); each.MoveNext(); }

    [Thread] void First() => TakeFirst();

    [Thread] void Second() => TakeFirst();
}
