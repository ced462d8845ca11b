// expect: clean
// twin two-calls-are-two-steps expects RG1010: `int old = low.Swap(value);` -> `int old = low.Swap(0); Ghost(Seen = 0); low.Swap(value);`
// twin another-thread-comes-between expects RG1007: `[GuardedBy(nameof(gate))] readonly Cell own` -> `readonly Cell own`
// twin precondition expects RG1001: `own.Swap(1);` -> `own.Swap(-1);`
// twin more-than-the-contract expects RG1007: `Assert(old == 1);` -> `Assert(old == 2);`
// twin sees-the-code expects RG0003: `own.Swap(1);` -> `own.Peek();`
// twin layer-escapes expects RG0003: `public void Use()` -> `public Cell Leak() => low; public void Use()`
// twin one-object-in-two-fields expects RG0003: `public Upper() { }` -> `public Upper() => own = low;`
// twin unordered-step expects RG1010: `int old = Interlocked.Exchange(ref cell, value);` -> `int old = Atomic.Exchange(ref cell, value, Ordering.Relaxed);`
// twin stronger-model expects RG0002: `[Verified, Invariant("Value == cell")]` -> `[Verified(MemoryModel.X86Tso), Invariant("Value == cell")]`
// twin used-after-its-teardown expects RG1009: `own.End();` -> `own.End(); own.Swap(1);`
// twin torn-down-while-in-use expects RG0003: `Assert(old == 1);` -> `own.End();`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified, Invariant("Value == cell")]
public sealed partial class Cell
{
    int cell;

    [Ensures("Value == 0")]
    public Cell() { }

    [Ghost] public int Value { get; private set; }

    [Requires("value >= 0"), Atomic("Result<int>() == Old(Value) && Value == value")]
    public int Swap(int value)
    {
        int old = Interlocked.Exchange(ref cell, value);
        Ghost(Value = value);
        return old;
    }

    public int Peek() => cell;

    [Teardown] public void End() { }
}

[Verified]
public sealed partial class Upper
{
    readonly object gate = new();
    readonly Cell low = new();
    [GuardedBy(nameof(gate))] readonly Cell own = new();

    public Upper() { }

    public void Use()
    {
        lock (gate)
        {
            own.Swap(1);
            int old = own.Swap(2);
            Assert(old == 1);
        }
    }

    [Teardown] public void End() { own.End(); }
}

[Verified, Invariant("Seen == low.Value")]
public sealed partial class Relay
{
    readonly Cell low = new();

    [Ghost] public int Seen { get; private set; }

    [Requires("value >= 0"), Atomic("Result<int>() == Old(Seen) && Seen == value")]
    public int Swap(int value)
    {
        int old = low.Swap(value);
        Ghost(Seen = value);
        return old;
    }
}
