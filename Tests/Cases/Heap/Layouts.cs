// expect: clean
// twin overlap expects RG0003: `[FieldOffset(64)] public long Tail;` -> `[FieldOffset(4)] public long Tail;`
// twin struct-overlap expects RG0003: `[FieldOffset(128)] public int Last;` -> `[FieldOffset(76)] public int Last;`
// twin padding-is-not-state expects RG0003: `line->Tail = 0;` -> `line->Tail = 0; line->Inner.Pad[0] = 1;`
// twin uninitialised expects RG1003: `line->Tail = 0;` -> ``
// twin freed-twice expects RG1009: `=> NativeMemory.AlignedFree(line);` -> `{ NativeMemory.AlignedFree(line); NativeMemory.AlignedFree(line); }`
// twin freed-while-in-use expects RG1003|RG1009: `[Teardown]` -> ``
// twin teardown-called expects RG0003: `public void Touch() {` -> `public void Touch() { Dispose();`
// twin alignment expects RG1009: `sizeof(Line), 64)` -> `sizeof(Line), 48)`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("Allocated(line) && line->Tail >= 0")]
public unsafe partial class Layouts
{
    readonly Line* line = (Line*)NativeMemory.AlignedAlloc((nuint)sizeof(Line), 64);

    public Layouts() { line->Tail = 0; }

    public void Touch() { Interlocked.Exchange(ref line->Tail, 5); Interlocked.Increment(ref line->Head); }

    [Teardown] public void Dispose() => NativeMemory.AlignedFree(line);

    struct Padded { public int Value; public fixed int Pad[7]; }

    [StructLayout(LayoutKind.Explicit, Size = 192)]
    struct Line
    {
        [FieldOffset(0)] public long Head;
        [FieldOffset(64)] public long Tail;
        [FieldOffset(72)] public Padded Inner;
        [FieldOffset(128)] public int Last;
    }
}
