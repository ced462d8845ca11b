// expect: clean
// twin left-operand-first expects RG1007: `sum == 11` -> `sum == 20`
// twin index-before-value expects RG1007: `cells[0] == 5 && i == 1` -> `cells[1] == 5`
// twin named-arguments expects RG1007: `difference == 1` -> `difference == -1`
// twin ref-conditional expects RG1007: `(flag ? a : b) == 7` -> `a == 7`
// twin ref-reassigned expects RG1007: `b == 8` -> `a == 8`
// twin short-circuit expects RG1007: `calls == (flag ? 0 : 1)` -> `calls == 1`
// twin finally-after-the-result expects RG1007: `result == 1 && cleaned == 2` -> `result == 2`
// twin finally-on-continue expects RG1007: `cleaned == 5` -> `cleaned == 4`
// twin coalesce expects RG1007: `maybe == null ? 4` -> `maybe == null ? 5`
// twin catch expects RG0003: `finally { value = 2; }` -> `catch { return 0; }`
// twin pointer expects RG1007: `int x = 1;` -> `int x = 1; unsafe { *&x = 2; }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public static partial class Evaluation
{
    static int Minus(int left, int right) => left - right;

    static int Guarded(ref int value)
    {
        try { return value = 1; }
        finally { value = 2; }
    }

    public static void Run(bool flag, int? maybe)
    {
        int x = 1;
        int sum = x + (x = 10);
        Assert(sum == 11);

        int[] cells = new int[2];
        int i = 0;
        cells[i] = ++i > 0 ? 5 : 6;
        Assert(cells[0] == 5 && i == 1);

        int difference = Minus(right: i++, left: i++);
        Assert(difference == 1);

        int a = 0, b = 0;
        ref int chosen = ref flag ? ref a : ref b;
        chosen = 7;
        Assert((flag ? a : b) == 7);
        chosen = ref b;
        chosen = 8;
        Assert(b == 8);

        int calls = 0;
        bool Count() => ++calls > 0;
        _ = flag || Count();
        Assert(calls == (flag ? 0 : 1));

        int cleaned = 0, result = Guarded(ref cleaned);
        Assert(result == 1 && cleaned == 2);
        for (int round = 0; round < 3; round++)
        {
            try { if (round == 1) continue; }
            finally { cleaned++; }
        }
        Assert(cleaned == 5);

        int? filled = maybe;
        filled ??= 4;
        Assert(filled.Value == (maybe == null ? 4 : maybe.Value));
    }
}
