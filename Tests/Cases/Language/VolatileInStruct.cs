// expect: clean
// twin compound expects RG2001: `flags.Ready = 1;` -> `flags.Ready |= 1;`
// twin deconstruction expects RG2001: `flags.Ready = 1;` -> `(flags.Ready, _) = (1, 0);`
// The compiler drops 'volatile' where it reaches the field of a struct through a ref of its own.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("flags.Ready == 0 || data == 42"), Rely("Implies(Old(data) == 42, data == 42)")]
public partial class Mailbox
{
    struct Flags { public volatile int Ready; }

    volatile int data;
    Flags flags;

    [Requires("Me == 0")]
    public void Post()
    {
        data = 42;
        flags.Ready = 1;
    }

    [Requires("Me != 0"), Ensures("Result<int>() == 42 || Result<int>() == -1")]
    public int Peek() => flags.Ready != 0 ? data : -1;
}
