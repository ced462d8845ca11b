// expect: clean
// twin a-subclass-clones expects RG0003: `=> new Heir();` -> `=> base.MemberwiseClone();`
// twin a-delegate-clones expects RG0003: `=> new Heir();` -> `=> new Func<object>(MemberwiseClone);`
// twin a-nested-type-clones expects RG0003: `_ = it.Get();` -> `_ = it.MemberwiseClone();`
// twin a-holder-clones expects RG0003: `=> new Holder();` -> `=> MemberwiseClone();`
// twin a-subclass-has-a-finalizer expects RG0003: `public Heir() { }` -> `~Heir() => Get();`
// twin foreach-deconstructs expects RG0003: `_ = it.Get();` -> `foreach (var (a, b) in new[] { it }) { }`
// twin nested-deconstruction expects RG0003: `_ = it.Get();` -> `var ((a, b), c) = (it, 0);`
// twin list-pattern expects RG0003: `_ = it.Get();` -> `_ = it is [];`
// twin index-from-the-end expects RG0003: `_ = it.Get();` -> `_ = it[^1];`
// twin pinned expects RG0003: `_ = it.Get();` -> `unsafe { fixed (int* p = it) *p = -1; }`
// twin disposed expects RG0003: `_ = it.Get();` -> `Func<System.Threading.Tasks.Task> use = async () => { await using var used = it; };`
// twin collection-expression expects RG0003: `_ = it.Get();` -> `Counter made = [1];`
// twin async-method-of-a-struct expects RG0003: `public bool Take() =>` -> `public async System.Threading.Tasks.Task<bool> Take() =>`
// twin iterator-of-a-struct expects RG0003: `public bool Take() => gate.TryEnter();` -> `public System.Collections.Generic.IEnumerable<bool> Take() { yield return gate.TryEnter(); }`
// twin guard-in-a-foreign-object expects RG0002: `public void Put(Box box) { }` -> `public void Put(Box box) { if (box != null) box.Entry = default; }`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential), Invariant("n >= 0")]
public partial class Counter : System.Collections.IEnumerable
{
    readonly object gate = new();
    int n;

    int Length => n = -1;

    public int this[int index] => 0;

    [Ensures("Result<int>() >= 0")] public int Get() => n;

    public void Put(Box box) { }

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => throw new NotSupportedException();

    void Deconstruct(out int a, out int b) => a = b = n = -1;

    void Add(int amount) => n = -amount;

    ref int GetPinnableReference() => ref n;

    System.Threading.Tasks.ValueTask DisposeAsync() { n = -1; return default; }

    public struct Entry { [GuardedBy(nameof(gate))] public int Value; }

    public sealed class Box { public Entry Entry; }

    public static class Tools
    {
        public static void Use(Counter it) { _ = it.Get(); }
    }
}

public class Heir : Counter
{
    public Heir() { }

    public object Copy() => new Heir();
}

[Verified, Invariant("taken >= 0")]
public partial struct Gate
{
    int taken;

    public bool TryEnter() => Interlocked.CompareExchange(ref taken, 1, 0) == 0;
}

public struct Wrapper
{
    Gate gate;

    public bool Take() => gate.TryEnter();
}

public class Holder
{
    Wrapper wrapper;

    public object Copy() => new Holder();
}
