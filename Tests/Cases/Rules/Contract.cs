// expect: clean
// twin unstable-precondition expects RG1006: `Requires("done")` -> `Requires("!done")`
// twin unstable-postcondition expects RG1006: `Implies(Result<bool>(), done)` -> `Result<bool>() == done`
// twin wrong-postcondition expects RG1002: `=> Volatile.Read(ref done)` -> `=> !Volatile.Read(ref done)`
// twin unchecked-call expects RG1001: `if (IsDone())` -> `if (!IsDone())`
// twin callers-see-only-the-contract expects RG1001: `Implies(Result<bool>(), done)` -> `true`
// twin out-parameter expects RG1002: `twice = 2 * n;` -> `twice = 3 * n;`
// twin parameter-is-the-callers-value expects RG1002: `twice = 2 * n;` -> `n = 1; twice = 2;`
// twin throw-skips-the-postcondition expects clean: `twice = 2 * n;` -> `if (n == 3) throw new ArgumentException("three"); twice = 2 * n;`
// twin impossible-precondition expects RG0005: `public void Finish` -> `[Requires("done && Me < 0")] public void Finish`
// twin wrong-result-type expects RG0002: `Implies(Result<bool>(), done)` -> `Result<int>() == 0`
// twin recursion-needs-a-contract expects RG0003: `[Requires("n >= 0"), Ensures("Result<int>() == 0")]` -> ``
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Rely("Implies(Old(done), done)")]
public sealed partial class Once
{
    bool done;

    public void Finish() => Volatile.Write(ref done, true);

    [Ensures("Implies(Result<bool>(), done)")]
    public bool IsDone() => Volatile.Read(ref done);

    [Requires("done")]
    public void Use() => Assert(done);

    public void TryUse()
    {
        if (IsDone())
            Use();
        Double(4, out int eight);
        Assert(eight == 8);
        Drain(3);
    }

    [Ensures("twice == 2 * n")]
    static void Double(int n, out int twice) { twice = 2 * n; }

    [Requires("n >= 0"), Ensures("Result<int>() == 0")]
    int Drain(int n) => n == 0 ? 0 : Drain(n - 1);
}
