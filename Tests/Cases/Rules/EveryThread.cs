// expect: clean
// twin broken-for-another-thread expects RG1003: `Volatile.Write(ref chosen, -1)` -> `Volatile.Write(ref chosen, me == 1 ? 2 : 1)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("chosen != Me")]
public sealed partial class NobodyChosen
{
    int chosen = -1;

    [Requires("me == Me")]
    public void Reset(int me) => Volatile.Write(ref chosen, -1);
}
