// expect: clean
// twin compound expects RG1009: `unchecked { small += 200; }` -> `checked { small += 200; }`
// twin foreach expects RG1009: `unchecked { foreach` -> `checked { foreach`
// twin nullable expects RG1009: `unchecked((byte?)wide)` -> `checked((byte?)wide)`
#pragma warning disable RG0010 // A type here has no clause on purpose.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
public partial class Narrowing
{
    public byte Compound(byte small) { unchecked { small += 200; } return small; }

    public int Each()
    {
        int sum = 0;
        unchecked { foreach (byte item in new[] { 1, 300 }) sum = item; }
        return sum;
    }

    public byte? Wrapped(int wide) => unchecked((byte?)wide);
}
