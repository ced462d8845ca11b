// expect: clean
// twin plain-store expects RG2001: `Volatile.Write(ref ready, true)` -> `ready = true`
// twin plain-load expects RG2001: `Volatile.Read(ref ready)` -> `ready`
// twin all-plain-on-x86 expects clean: `Volatile.Write(ref ready, true)` -> `ready = true` `Volatile.Read(ref ready)` -> `ready` `DotNet` -> `X86Tso`
// twin branch-does-not-order-loads expects RG2001: `Volatile.Read(ref ready)` -> `ready` `DotNet` -> `Arm64`
// twin volatile-field expects clean: `Volatile.Write(ref ready, true)` -> `ready = true` `Volatile.Read(ref ready)` -> `ready` `bool ready;` -> `volatile bool ready;`
// twin volatile-field-through-a-ref expects RG2001: `Volatile.Write(ref ready, true)` -> `ref bool flag = ref ready; flag = true` `bool ready;` -> `volatile bool ready;`
// twin one-way-barriers expects clean: `Volatile.Write(ref ready, true)` -> `Volatile.WriteBarrier(); ready = true` `if (Volatile.Read(ref ready))` -> `bool set = ready; Volatile.ReadBarrier(); if (set)`
// twin barriers-swapped expects RG2001: `Volatile.Write(ref ready, true)` -> `Volatile.ReadBarrier(); ready = true` `if (Volatile.Read(ref ready))` -> `bool set = ready; Volatile.WriteBarrier(); if (set)`
// twin access-hidden-in-a-property expects RG2001: `if (Volatile.Read(ref ready))` -> `if (Ready)` `int data;` -> `int data; bool Ready => data >= 0 && ready;`
// twin access-hidden-in-out expects RG2001: `Volatile.Write(ref ready, true)` -> `Set(out ready)` `int data;` -> `int data; static void Set(out bool flag) => flag = true;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.DotNet)]
[Invariant("Implies(ready, data == 42)")]
[Rely("Implies(Old(ready), ready)"), Rely("Implies(Old(data) == 42, data == 42)")]
public sealed partial class Message
{
    int data;
    bool ready;

    [Requires("Me == 0")]
    public void Send()
    {
        Interlocked.Exchange(ref stamp, 1);
        Volatile.Write(ref data, 42);
        Volatile.Write(ref ready, true);
    }

    int stamp;

    [Requires("Me != 0")]
    public void Receive()
    {
        if (Volatile.Read(ref ready))
        {
            int seen = data;
            Assert(seen == 42);
        }
    }
}
