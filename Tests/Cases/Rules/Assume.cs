// expect: clean
// twin needed expects RG1009: `Assume(n != 0);` -> ``
// twin contradicts expects RG0005: `Assume(n != 0);` -> `Assume(n > 0); Assume(n < 0);`
// twin no-constructor-returns expects RG0005: `public Trusting() { }` -> `public Trusting() { throw new InvalidOperationException(); }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public sealed partial class Trusting
{
    public Trusting() { }

    public int Share(int n)
    {
        Assume(n != 0);
        return 100 / n;
    }
}
