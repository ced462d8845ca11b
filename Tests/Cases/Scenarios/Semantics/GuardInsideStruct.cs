// expect: clean
// twin in-an-object expects RG1008: `lock (gate) pair.Guarded = 1;` -> `pair.Guarded = 1;`
// twin in-an-array expects RG1008: `lock (gate) pairs[1].Guarded = 1;` -> `pairs[1].Guarded = 1;`
using RgCheck;

namespace Cases;

[Scenario]
public sealed class GuardInsideStruct
{
    readonly object gate = new();
    readonly Pair[] pairs = new Pair[2];
    Pair pair;

    [Thread] void First() => Write();

    [Thread] void Second() => Write();

    void Write()
    {
        pair.Free = pairs[1].Free = 1;
        lock (gate) pair.Guarded = 1;
        lock (gate) pairs[1].Guarded = 1;
    }

    struct Pair
    {
        public int Free;
        [GuardedBy("true")] public int Guarded;
    }
}
