// expect: clean
// twin seen-by-an-invariant expects RG1003: `[Verified]` -> `[Verified, Invariant("a == b")]`
// twin seen-by-a-guarantee expects RG1004: `[Verified]` -> `[Verified, Guarantee("a - b == Old(a - b)")]`
// twin two-sections expects RG1007: `int seen = a;` -> `int seen = a; Monitor.Exit(gate); Monitor.Enter(gate);`
// twin racy-access-between expects RG1007: `Assert(a == seen);` -> `int first = Volatile.Read(ref racy); b++; b--; Assert(first == racy && a == seen); first = Volatile.Read(ref racy) - first; Assert(first == 0);`
// twin assertion-between expects RG1007: `Assert(a == seen);` -> `Interlocked.Exchange(ref racy, 5); a++; a--; Assert(racy == 5);`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Sections
{
    [LockInvariant("a == b")] readonly object gate = new();
    [GuardedBy(nameof(gate))] int a, b;
    int racy;

    public void Step()
    {
        Monitor.Enter(gate);
        a++;
        b++;
        int seen = a;
        Assert(a == seen);
        Monitor.Exit(gate);
    }

    public void Disturb() => Interlocked.Increment(ref racy);
}
