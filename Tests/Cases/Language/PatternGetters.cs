// expect: clean
// twin variable-calls expects RG1007: `{ Next: _ }` -> `{ Next: var unused }`
// twin open-test-calls expects RG1007: `>= int.MinValue` -> `>= 0`
// twin arm-not-ruled-out expects RG1007: `{ Next: 7, kind: 2 }` -> `{ Next: 7, kind: 1 }`
// twin changes-a-local expects RG0003: `Twice: 0` -> `Next: 1`
// twin ref-in-a-tuple expects RG0003: `Pair(int x` -> `Pair(ref int x`
// twin changed-in-a-tuple expects RG0003: `(x, x + 1)` -> `(x, ++x)`
// twin value-cannot-matter expects RG0003: `{ Next: _ }` -> `{ Next: 0 or not 0 }`
// twin count-taken-for-positive expects RG0003: `{ Count: 1 } => 1, _ => 2` -> `{ Count: > 0 } => 1`
// A getter is called once, and only if a test or a variable needs it in an arm that can still match.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential, Threads = 1), Rely("calls == Old(calls) && kind == Old(kind)")]
public partial class Getters
{
    struct Counter
    {
        public int N;
        public int Next => ++N;
        public int Twice => N + N;
        public int Count => N;
        public int this[int at] => at;
    }

    int calls, kind;
    readonly int[] cells = new int[2];

    int Next => ++calls;

    public void Run()
    {
        (calls, kind) = (0, 1);
        _ = this is { Next: _ };
        _ = this is { Next: >= int.MinValue };
        _ = this switch { { kind: 1, calls: 5 } => 1, { Next: 7, kind: 2 } => 2, _ => 3 };
        Assert(calls == 0);

        int arm = this switch { { Next: 5 } => 1, { Next: 1 } => 2, _ => 3 };
        Assert(calls == 1 && arm == 2);

        Counter local = default;
        Assert(local is { Twice: 0 });
        arm = local switch { { Count: 0 } => 0, { Count: 1 } => 1, _ => 2 };
        Assert(arm == 0);
    }

    public bool Pair(int x) => (x, x + 1) is (0, 1);

    public int Rounds(int count)
    {
        int found = 0;
        for (int i = 0; i < count; i++)
            found = this is { kind: 1, cells: { Length: 2 } all } ? all[1] : found;
        return found;
    }
}
