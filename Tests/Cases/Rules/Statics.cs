// expect: clean
// twin second-instance-sees-changes expects RG1003: `Invariant("id >= 0")` -> `Invariant("id == 0")`
// twin mixed-clause expects RG0003: `Invariant("id >= 0")` -> `Invariant("id <= last")`
// twin constructor-breaks-them expects RG1003: `id = Volatile.Read(ref last);` -> `id = 0; Volatile.Write(ref last, -1);`
// twin bad-initializer expects RG1003: `static int last;` -> `static int last = -1;`
// twin thread-static expects RG0003: `static int last;` -> `[ThreadStatic] static int last;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("last >= 0"), Invariant("id >= 0")]
public sealed partial class Numbered
{
    static int last;
    readonly int id;

    public Numbered() { id = Volatile.Read(ref last); }

    public static void Skip() => Volatile.Write(ref last, 7);
}
