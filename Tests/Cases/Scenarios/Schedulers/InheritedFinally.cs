// expect: RG0002
// A scenario runs only its own methods, so an inherited check must not be passed over in silence.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class InheritedFinally : AtomicCounter
{
    [Thread] void Add() => Count++;
    [Thread] void Subtract() => Count--;
}

[Scenario]
public class AtomicCounter
{
    protected int Count;

    [Thread] protected void Read() => _ = Count;
    [Finally] protected void Check() => Assert(Count == 0);
}
