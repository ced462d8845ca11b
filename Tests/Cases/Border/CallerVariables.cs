// expect: clean
// twin a-type-parameter-may-be-the-flag expects RG1002: `{ slot = default!; done = true; }` -> `{ done = true; slot = default!; }`
// twin the-flag-may-be-a-type-parameter expects RG1002: `{ count = 1; item = value; }` -> `{ item = value; count = 1; }`
// twin used-atomically-elsewhere expects RG1002: `? slot : new object();` -> `? slot : Volatile.Read(ref slot) ?? new object();`
// twin used-atomically-on-a-dead-path expects RG1002: `Look(ref slot);` -> `slot = new object(); if (slot == null) Volatile.Write(ref slot, null);`
// twin used-atomically-by-a-callee expects RG1002: `Look(ref object? slot) { }` -> `Look(ref object? slot) => Volatile.Write(ref slot, slot);`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
public static partial class Slots
{
    [Ensures("done")]
    public static void Reset<T>(ref T slot, ref bool done) { slot = default!; done = true; }

    [Ensures("Equals(item, value)")]
    public static void Set<T>(ref T item, ref int count, T value) { count = 1; item = value; }

    [Ensures("Result<object>() != null")]
    public static object? Get(ref object? slot)
    {
        Look(ref slot);
        return slot != null ? slot : new object();
    }

    [Ensures("true")] static void Look(ref object? slot) { }
}
