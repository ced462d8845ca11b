// expect: clean
// twin subclass expects RG1007|RG0003: `sealed class Node {` -> `class Child : Node { } class Node {` `Node made = new Node();` -> `Node made = new Child();`
// twin boxed-struct expects RG0003: `Box() => (1, 2)` -> `Box() => (node, 2)`
// twin boxed-address expects RG0003: `Box() => (1, 2)` -> `Box() => (nint)cell`
// twin array-of-nodes expects RG0003: `Box() => (1, 2)` -> `Box() => new[] { node }`
// twin array-of-addresses expects RG0003: `=> [0];` -> `=> [(nint)cell];`
// twin through-a-field expects RG0003: `ref raw, (nuint)8` -> `ref raw, (nuint)cell`
// twin through-a-result expects RG0003: `nint Make() => 8` -> `nint Make() => (nint)cell`
// twin through-an-argument expects RG0003: `Keep(null)` -> `Keep(cell)`
// twin readonly-variable expects RG0003: `Read(in int x) => x;` -> `Read(in int x) { fixed (int* p = &x) return *p = 5; }`
// twin empty-stackalloc expects RG1007: `stackalloc int[n + 1]` -> `stackalloc int[n]`
// twin misaligned expects RG0003: `[FieldOffset(8)]` -> `[FieldOffset(12)]`
// twin packed expects RG0003: `Size = 64` -> `Size = 64, Pack = 2`
// twin guard-inside-a-field expects RG0002: `public long Value;` -> `public long Value; [FieldOffset(24)] public Guarded Inner;`
// twin teardown-of-another expects RG0003: `new Other().Use()` -> `new Other().End()`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;
#pragma warning disable RG0010 // A type here has no clause on purpose.
public static unsafe class Outside
{
    public static void* Kept;
}

[Verified(MemoryModel.Sequential)]
public partial class Other
{
    public void Use() { }

    [Teardown] public void End() { }
}

[Verified(MemoryModel.Sequential), Invariant("Allocated(cell) && *cell == 0 && node.Value == 0")]
public unsafe partial class Escapes
{
    readonly int* cell = (int*)NativeMemory.AllocZeroed(4);
    readonly Line* line = (Line*)NativeMemory.AllocZeroed(64);
    readonly Node node = new();
    nuint raw;

    public void Fresh() { Node made = new Node(); Assert(made.Value == 0); lock (made) { } }

    public object Box() => (1, 2);

    public nint[] Many() => [0];

    public nuint Swap() { nuint old = raw; Volatile.Write(ref raw, (nuint)8); return old; }

    public nint Get() { Keep(null); new Other().Use(); return Make(); }

    public int Read(in int x) => x;

    public void Stack(byte n) { int* p = stackalloc int[n + 1]; Assert(p != null); }

    [Ensures("true")] nint Make() => 8;

    [Ensures("true")] void Keep(void* address) => Outside.Kept = address;

    sealed class Node { public int Value; }

    struct Guarded { [GuardedBy("Me == 0")] public int X; }

    [StructLayout(LayoutKind.Explicit, Size = 64)]
    struct Line { [FieldOffset(8)] public long Value; }
}
