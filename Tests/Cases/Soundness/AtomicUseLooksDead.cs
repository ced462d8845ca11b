// expect: RG1|RG0003
// The method uses 'a' atomically, so it is shared, even though that line would be dead if it were not.
// Another thread's write of 0 between the two plain reads makes Run return 0.
using System.Threading;
using RgCheck;

namespace Cases;

[Verified]
public partial class Slots
{
    [Ensures("Result<int>() == 1")]
    public int Run(ref int a) { a = 1; if (a == 1) return a; Interlocked.Exchange(ref a, 1); return 1; }
}
