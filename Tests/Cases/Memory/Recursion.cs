// expect: clean
// twin the-inner-call-lowers-it expects RG1002: `Result<int>() >= 0` -> `Result<int>() >= n`
// twin through-another-method expects RG1002: `Result<int>() >= 0` -> `Result<int>() >= n` `Walk(n - 1);` -> `Step(n - 1);`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("x >= 0"), Rely("Implies(Me == 0, x >= Old(x))")]
public partial class Walker
{
    int x, y;

    [Requires("Me == 0 && n >= 0"), Ensures("Result<int>() >= 0")]
    public int Walk(int n)
    {
        if (n == 0)
            return 0;
        Interlocked.Exchange(ref x, n);
        _ = y;
        Walk(n - 1);
        return x;
    }

    public void Touch() => Interlocked.Increment(ref y);

    [Requires("Me == 0 && n >= 0")] void Step(int n) => Walk(n);
}
