// The JIT may copy a struct field by field, also one that fits in a word.
// expect: RG1007
// twin wide expects RG1007: `record struct Pair(int A, int B)` -> `record struct Pair(long A, long B)`
// twin by-reference expects clean: `record struct Pair(int A, int B)` -> `sealed record Pair(int A, int B)` `Pair pair;` -> `Pair pair = new(0, 0);`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class Tearing
{
    Pair pair;

    [Thread] void Writer() => pair = new(1, 1);

    [Thread] void Reader() { Pair seen = pair; Assert(seen.A == seen.B); }

    record struct Pair(int A, int B);
}
