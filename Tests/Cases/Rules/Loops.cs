// expect: clean
// twin forgets-what-it-writes expects RG1007: `Assert(kept == 3);` -> `Assert(sum == 0);`
// twin writes-through-a-ref expects RG1007: `alias += 0;` -> `alias += 1;`
// twin invariant-on-entry expects RG1007: `int sum = 0,` -> `int sum = 1,`
// twin invariant-after-a-round expects RG1007: `sum += 2;` -> `sum += 3;`
// twin invariant-not-first expects RG0002: `Invariant(sum == 2 * i && i <= n);` -> `kept = 3; Invariant(sum == 2 * i);`
// twin unrolled expects RG1007: `product == 24` -> `product == 6`
// twin counts-down-too-far expects RG1009: `j >= 0` -> `j >= -1`
// twin foreach expects RG1007: `total == 6` -> `total == 5`
// twin goto expects RG1007: `if (++tries < n) goto again;` -> `if (++tries < n - 1) goto again;`
// twin into-the-middle expects RG0003: `int tries = 0;` -> `int tries = 0; if (n == 7) goto middle;` `if (++tries` -> `kept++; middle: if (++tries`
// twin termination expects clean: `sum += 2;` -> `Decreases(n - i); sum += 2;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public static partial class Loops
{
    [Requires("0 <= n && n < 1000 && items != null")]
    public static void Run(int n, int[] items)
    {
        int sum = 0, kept = 3, product = 1, total = 0;
        ref int alias = ref kept;
        for (int i = 0; i < n; i++)
        {
            Invariant(sum == 2 * i && i <= n);
            sum += 2;
            alias += 0;
        }
        Assert(sum == 2 * n);
        Assert(kept == 3);

        for (int k = 1; k <= 4; k++)
            product *= k;
        Assert(product == 24);

        for (int j = items.Length - 1; j >= 0; j--)
            items[j] = 0;
        foreach (int item in items)
            product = item;
        foreach (byte small in new[] { 1, 2, 3 })
            total += small;
        Assert(total == 6);

        int tries = 0;
    again:
        if (++tries < n) goto again;
        Assert(tries >= n);

        do
        {
            if (n == 5)
                break;
            if (n-- % 2 == 0)
                continue;
        }
        while (n > 5);
        Assert(n <= 5);
    }
}
