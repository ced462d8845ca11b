// expect: clean
// twin field-of-element expects RG1009: `points[i] = new() { X = Checked(i) }` -> `points[i].X = Checked(i)`
// twin deconstruction expects RG1009: `cells[i] = Checked(i)` -> `(cells[i], _) = (Checked(i), 0)`
// twin not-dropped expects RG1007: `[Conditional("NEVER")]` -> ``
// An index is checked after the value is computed, unless the compiler needs the element's address first.
using System;
using System.Diagnostics;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
public partial class Table
{
    struct Point { public int X; }

    public sealed class Log
    {
        public int Level { set { } }

        [Conditional("NEVER")]
        public void Trace() { }
    }

    readonly Point[] points = new Point[4];
    readonly int[] cells = new int[4];

    static int Checked(int i) => i is < 0 or > 3 ? throw new ArgumentException() : i;

    public void Move(int i) => points[i] = new() { X = Checked(i) };

    public void Set(int i) => cells[i] = Checked(i);

    public void Tell(Log? log) => log!.Level = log is null ? throw new ArgumentException() : 1;

    public void Count(Log log)
    {
        int calls = 0;
        (calls++ == 0 ? log : null)?.Trace();
        Assert(calls == 0);
    }
}
