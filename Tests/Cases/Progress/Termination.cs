// expect: clean
// twin counter-may-stand expects RG3001: `i += step;` -> `i += step - 1;`
// twin counter-may-wrap expects RG3001: `i < n - 8;` -> `i <= n;`
// twin wrong-measure expects RG3001: `Decreases(high - low);` -> `Decreases(high);`
// twin no-measure expects RG3001: `Decreases(high - low);` -> ``
// twin measure-below-zero expects RG3001: `Decreases(high - low);` -> `Decreases(high - low - 2);`
// twin sleeps-for-ever expects RG3001: `Thread.Sleep(1);` -> `Thread.Sleep(Timeout.Infinite);`
// twin callee-loops expects RG3001: `for (int k = n; k > 0; k--) { }` -> `for (int k = n; k > 0; k -= 0) { }`
// twin recursion expects RG3001: `for (int k = n; k > 0; k--) { }` -> `if (n > 0) Count(n);`
// twin stops-at-a-count expects clean: `for (int k = n; k > 0; k--) { }` -> `for (int k = 100; n > 0;) if (--k == 0) return;`
// twin a-hidden-lock expects RG0003: `[Requires("0 <= low")]` -> `[Requires("0 <= low"), System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.Synchronized)]`
// twin two-measures expects RG0002: `Decreases(high - low);` -> `Decreases(high - low); Decreases(high - low);`
// twin tests-after-the-step expects clean: `for (int k = n; k > 0; k--) { }` -> `int k = 0; do k++; while (k < 100);`
// twin only-a-ghost-log-grows expects RG3001: `for (int k = n; k > 0; k--) { }` -> `while (n > 0) Ghost(log = log.Append(1)); } [Ghost] Seq<int> log; void Other() {`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified, StarvationFree]
public partial class Loops
{
    [Requires("0 < step && step <= 8 && n >= 0")]
    public void Stride(int n, int step)
    {
        for (int i = 0; i < n - 8;)
            i += step;
        Count(n);
        Thread.Sleep(1);
    }

    [Requires("0 <= low")]
    public int Halve(int low, int high, bool left)
    {
        while (low < high)
        {
            Decreases(high - low);
            int middle = low + ((high - low) / 2);
            if (left = !left) high = middle; else low = middle + 1;
        }
        return low;
    }

    [Requires("n >= 0")]
    void Count(int n) { for (int k = n; k > 0; k--) { } }
}
