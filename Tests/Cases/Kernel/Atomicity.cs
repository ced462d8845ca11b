// expect: clean
// twin lock-released-midway expects RG1010: `Ghost(Total++); second++;` -> `Ghost(Total++); } lock (gate) { second++;`
// twin wrong-result expects RG1010: `return seen;` -> `return seen + 1;`
// twin no-effect expects RG1010: `Total == Old(Total) + 2` -> `Total == Old(Total) + 3`
// twin changes-what-it-does-not-name expects RG1010: ` && Total == Old(Total) + 2` -> ``
// twin throws expects RG1010: `return seen;` -> `return seen > 0 ? seen : throw new System.InvalidOperationException();`
// twin read-in-two-steps expects RG1010: `lock (gate) return first + second;` -> `long a; lock (gate) a = first; lock (gate) return a + second;`
// twin names-private-state expects RG0002: `[Atomic("Result<long>() == Old(Total)")]` -> `[Atomic("Result<long>() == Old(first)")]`
// twin takes-effect-each-round expects RG1010: `lock (gate) return first + second;` -> `while (true) lock (gate) { if (first > 5) return first + second; first++; Ghost(Total++); }`
using System;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Pair
{
    [LockInvariant("Total == first + second")] readonly object gate = new();
    [GuardedBy(nameof(gate))] long first, second;

    [Ghost, GuardedBy(nameof(gate))] public long Total { get; private set; }

    [Atomic("Result<long>() == Old(Total) && Total == Old(Total) + 2")]
    public long Grow()
    {
        long seen;
        lock (gate)
        {
            seen = first + second;
            first++; Ghost(Total++); second++; Ghost(Total++);
        }
        return seen;
    }

    [Atomic("Result<long>() == Old(Total)")]
    public long Read()
    {
        lock (gate) return first + second;
    }
}
