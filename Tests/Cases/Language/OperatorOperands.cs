// expect: clean
// twin binary expects RG1009: `/(int n, Divisor d)` -> `/(int n, in Divisor d)`
// twin unary expects RG1009: `~(Divisor d)` -> `~(in Divisor d)`
// twin conversion expects RG1009: `int(Divisor d)` -> `int(in Divisor d)`
// twin compound expects RG1009: `%(Divisor d, int n)` -> `%(in Divisor d, int n)`
// twin increment expects RG1009: `++(Divisor d)` -> `++(in Divisor d)`
// An 'in' operand is the field itself, which another thread may change between two reads.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public struct Divisor
{
    public int V;
    public static int operator /(int n, Divisor d) => d.V == 0 ? 0 : n / d.V;
    public static int operator ~(Divisor d) => d.V == 0 ? 0 : 1 / d.V;
    public static explicit operator int(Divisor d) => d.V == 0 ? 0 : 2 / d.V;
    public static Divisor operator %(Divisor d, int n) => new() { V = d.V == 0 ? 0 : n % d.V };
    public static Divisor operator ++(Divisor d) => new() { V = d.V == 0 ? 0 : 3 / d.V };
}

[Verified(MemoryModel.Sequential)]
public partial class Shares
{
    Divisor divisor;

    public void Set(bool on) => divisor.V = on ? 1 : 0;

    public int Share() => 100 / divisor + ~divisor + (int)divisor;

    public void Shrink(bool much) => divisor %= much ? 1 : 2;

    public void Raise() => ++divisor;
}
