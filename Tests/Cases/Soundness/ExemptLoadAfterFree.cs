// expect: RG2001
// The read of cell->Value is exempt (no thread changes it), so the plain store to 'done' may overtake it; Close then
// frees the cell first. Confirmed by the explorer: with [Thread] box.Take() and [Thread] box.Close() it reports
// "'cell->Value' uses memory that is freed".
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(Threads = 2), Invariant("cell->Value == 7 && Implies(!freed, Allocated(cell)) && Implies(freed, done)")]
[Rely("Me == 0 ? done == Old(done) : freed == Old(freed) && Implies(Old(done), done)")]
public sealed unsafe partial class Box
{
    struct Cell { public long Value; }
    readonly Cell* cell;
    bool done;
    [Ghost] bool freed;

    public Box() { cell = (Cell*)NativeMemory.Alloc((nuint)sizeof(Cell)); cell->Value = 7; }

    [Requires("Me == 0 && !done"), Ensures("Result<long>() == 7")]
    public long Take() { long value = cell->Value; done = true; return value; }

    [Requires("Me == 1 && !freed")]
    public void Close() { if (Volatile.Read(ref done)) { NativeMemory.Free(cell); Ghost(freed = true); } }
}
