// expect: clean
// twin write-through expects RG1007: `*p = 5;` -> `*p = 6;`
// twin stack-bounds expects RG1009: `i < 3; i++) cells` -> `i < 4; i++) cells`
// twin stack-garbage expects RG1007: `cells[i] = i;` -> `if (i != 2) cells[i] = i;`
// twin past-a-variable expects RG1009: `p[0]++;` -> `p[1]++;`
// twin pinned-bounds expects RG1009: `first[1] = 7;` -> `first[2] = 7;`
// twin pinned-is-shared expects RG1003: `first[1] = 7;` -> `first[1] = 8;`
// twin pinned-field expects RG1003: `*count = 1;` -> `*count = -1;`
// twin after-fixed expects RG1009: `kept = null; }` -> `kept = count; }`
// twin dangling expects RG1009: `=> cell;` -> `{ int local = 0; return &local; }`
// twin null expects RG1009: `if (kept != null) ` -> ``
// twin reinterpreted expects RG0003: `p[0]++;` -> `*(short*)p = 6;`
// twin kept-address expects RG0003: `p[0]++;` -> `p[0]++; saved = p;`
// twin returned-address expects RG0003: `public void Local()` -> `public int* Leak() { fixed (int* p = &total) return p; } public void Local()`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential), Invariant("total >= 0 && (items[1] == 0 || items[1] == 7) && saved == null")]
public unsafe partial class Variables
{
    readonly int[] items = new int[2];
    int total;
    int* saved;

    public void Local()
    {
        int x = 1;
        int* p = Same(&x);
        *p = 5;
        p[0]++;
        Assert(x == 6);
    }

    public void Stack()
    {
        int* cells = stackalloc int[3];
        for (int i = 0; i < 3; i++) cells[i] = i;
        int* given = stackalloc[] { 4, 5 };
        Assert(cells[2] == 2 && *(given + 1) == 5);
    }

    public void Pinned()
    {
        int* kept;
        fixed (int* first = items, count = &total) { first[1] = 7; *count = 1; kept = null; }
        if (kept != null) *kept = 1;
    }

    static int* Same(int* cell) => cell;
}
