// expect: clean
// twin first-arm-reads-early expects RG1002: `this switch { { ready: true` -> `this switch { { data: < 0 } => -1, { ready: true`
// twin first-case-reads-early expects RG1002: `case { ready: false }:` -> `case { data: < 0 }: case { ready: false }:`
// twin two-tests-read-twice expects RG1009: `this switch { { divisor: 0 } => 0, { divisor: var d } => 100 / d }` -> `this is { divisor: 0 } ? 0 : this is { divisor: var d } ? 100 / d : 0`
// All the arms of a switch share one read of each member, which the first arm that needs it makes.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("!ready || data == 42"), Rely("Implies(Old(data) == 42, data == 42)")]
public partial class Mailbox
{
    volatile int data;
    volatile bool ready;
    volatile int divisor;

    [Requires("Me == 0")]
    public void Post() { data = 42; ready = true; }

    [Requires("Me != 0"), Ensures("Result<int>() == 42 || Result<int>() == -1")]
    public int Peek() => this switch { { ready: true, data: var d } => d, _ => -1 };

    [Requires("Me != 0"), Ensures("Result<int>() == 42 || Result<int>() == -1")]
    public int Look()
    {
        switch (this)
        {
            case { ready: false }: return -1;
            case { data: var seen }: return seen;
            default: return -1;
        }
    }

    public void Divide(int by) => divisor = by;

    public int Share() => this switch { { divisor: 0 } => 0, { divisor: var d } => 100 / d };
}
