// expect: clean
// twin pointer-store-orders-nothing expects RG2001: `Atomic.Write(ref current, made, Ordering.Release)` -> `Atomic.Write(ref current, made, Ordering.Relaxed)`
// twin cancelled expects RG2001: `seen->Value;` -> `((Cell*)((long)seen + (0 - (long)seen) + (long)seen))->Value;`
// twin not-through-the-pointer expects RG2001: `seen->Value;` -> `filled;`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("current == null || (Allocated(current) && current->Value == 1 && filled == 1)")]
[Rely("Implies(Old(filled) == 1, filled == 1) && ForAll((Ptr<Cell> n) => n.Target.Value == Old(n.Target.Value))")]
public unsafe partial class AddressDependency
{
    Cell* current;
    int filled;

    [Requires("Me == 0")]
    public void Publish()
    {
        Interlocked.Exchange(ref filled, 1);
        Cell* made = (Cell*)NativeMemory.Alloc((nuint)sizeof(Cell));
        made->Value = 1;
        Atomic.Write(ref current, made, Ordering.Release);
    }

    [Requires("Me != 0"), Ensures("Result<int>() == 1")]
    public int Read()
    {
        Cell* seen = Atomic.Read(ref current, Ordering.Relaxed);
        return seen == null ? 1 : seen->Value;
    }

    struct Cell { public int Value; }
}
