// expect: clean
// twin whole-word expects RG1007: `bytes.Slots[1] = 2` -> `MemoryMarshal.AsBytes(new Span<Bytes>(ref bytes))[0] = 2`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>Stores to neighbouring bytes of a fixed buffer do not disturb each other, and a cast sees both.</summary>
[Scenario]
public sealed class BytesOfOneWord
{
    unsafe struct Bytes { public fixed byte Slots[4]; }

    Bytes bytes;

    [Thread] unsafe void First() => bytes.Slots[0] = 1;

    [Thread] unsafe void Second() => bytes.Slots[1] = 2;

    [Finally] void Check() => Assert(Unsafe.As<Bytes, int>(ref bytes) == 0x0201);
}
