// expect: clean
// twin double-free expects RG1009: `NativeMemory.Free(one);` -> `NativeMemory.Free(one); NativeMemory.Free(one);`
// twin use-after-free expects RG1009: `NativeMemory.Free(one);` -> `NativeMemory.Free(one); one->A = 2;`
// twin ref-after-free expects RG1009: `NativeMemory.Free(one);` -> `ref int a = ref one->A; NativeMemory.Free(one); a = 2;`
// twin wrong-allocator expects RG1009: `NativeMemory.Free(one);` -> `NativeMemory.AlignedFree(one);`
// twin garbage expects RG1007: `one->A = 1;` -> ``
// twin too-small expects RG1009: `Alloc((nuint)sizeof(Pair))` -> `Alloc(8)`
// twin bounds expects RG1009: `block[n - 1]` -> `block[n]`
// twin before-the-start expects RG1009: `block[n - 1]` -> `block[-1]`
// twin interior-free expects RG1009: `NativeMemory.Free(block);` -> `NativeMemory.Free(block + 1);`
// twin not-zeroed expects RG1007: `AllocZeroed(` -> `Alloc(`
// twin misaligned expects RG1009: `(nint)one + 0` -> `(nint)one + 8`
// twin another-type expects RG1009: `((Pair*)address)->B = 3;` -> `*(long*)address = 3;`
// twin reuse-is-possible expects RG1007: `Assert(again != null);` -> `Assert(again != one);`
// twin caller-pointer expects RG1009: `public void Many(int n)` -> `public int Read(Pair* given) => given == null ? 0 : given->A; public void Many(int n)`
// twin leaked expects RG0003: `public void Many(int n)` -> `public nint Make() => (nint)(Pair*)NativeMemory.Alloc(16); public void Many(int n)`
// twin uncast expects RG0003: `long* block = (long*)NativeMemory.AllocZeroed((nuint)n, sizeof(long));` -> `void* raw = NativeMemory.AllocZeroed((nuint)n, sizeof(long)); long* block = (long*)raw;`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public unsafe partial class Scratch
{
    public struct Pair { public int A; public long B; }

    public void One()
    {
        Pair* one = (Pair*)NativeMemory.Alloc((nuint)sizeof(Pair));
        one->A = 1;
        nint address = (nint)one + 0;
        ((Pair*)address)->B = 3;
        Assert(one->A == 1 && one->B == 3);
        NativeMemory.Free(one);
        Pair* again = (Pair*)NativeMemory.Alloc(16);
        Assert(again != null);
        NativeMemory.Free(again);
    }

    public void Many(int n)
    {
        if (n < 2)
            return;
        long* block = (long*)NativeMemory.AllocZeroed((nuint)n, sizeof(long));
        block[0] = 4;
        long last = block[n - 1];
        Assert(last == 0 && *block == 4);
        NativeMemory.Free(block);
    }
}
