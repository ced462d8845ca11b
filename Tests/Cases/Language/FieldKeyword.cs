// expect: clean
// twin assigned expects RG1003: `Offset += 1` -> `Offset = 1`
// twin incremented expects RG1003: `Step++` -> `Step = 1`
// In a constructor, a compound assignment to a property with no setter reads through the getter, and writes the field.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("Offset == 21 && Step == 21")]
public partial class Shifted
{
    int Offset { get => field + 10; }

    int Step { get => field + 10; }

    public Shifted()
    {
        Offset += 1;
        Step++;
    }

    [Ensures("Result<int>() == 21")]
    public int Get() => Offset;
}
