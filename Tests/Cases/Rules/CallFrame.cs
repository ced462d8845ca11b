// expect: clean
// twin callee-changes-it expects RG1007: `void Touch() { other = 1; }` -> `void Touch() { mine = 1; }`
// twin callee-throws expects RG1007: `void Touch() { other = 1; }` -> `void Touch() { if (other == 0) throw new InvalidOperationException(); }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
[Rely("Implies(Me == 0, mine == Old(mine))")]
public sealed partial class Frames
{
    int mine, other;

    [Requires("Me == 0")]
    void Touch() { other = 1; }

    [Requires("Me == 0")]
    public void Run()
    {
        bool returned = false;
        mine = 5;
        try
        {
            Touch();
            returned = true;
        }
        finally
        {
            Assert(returned && mine == 5);
        }
    }
}
