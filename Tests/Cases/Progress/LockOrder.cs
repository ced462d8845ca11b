// expect: clean
// twin opposite-orders expects RG3002: `lock (second) lock (third) { }` -> `lock (second) lock (first) { }`
// twin a-circle-of-three expects RG3002: `lock (first) lock (third) { }` -> `lock (third) lock (first) { }`
// twin against-the-levels expects RG3002: `readonly object first = new(), second = new();` -> `[LockLevel(2)] readonly object first = new(); [LockLevel(1)] readonly object second = new();`
// twin with-the-levels expects clean: `readonly object first = new(), second = new();` -> `[LockLevel(1)] readonly object first = new(); [LockLevel(2)] readonly object second = new();`
// twin in-the-order-picked expects RG3002: `lock (rows[Math.Min(a, b)]) lock (rows[Math.Max(a, b)])` -> `lock (rows[a]) lock (rows[b])`
// twin always-downward expects clean: `lock (rows[Math.Min(a, b)]) lock (rows[Math.Max(a, b)])` -> `lock (rows[Math.Max(a, b)]) lock (rows[Math.Min(a, b)])`
// twin only-tries expects clean: `lock (first) lock (third) { }` -> `lock (third) if (Monitor.TryEnter(first)) Monitor.Exit(first);`
// twin tries-for-ever expects RG3002: `lock (first) lock (third) { }` -> `lock (third) if (Monitor.TryEnter(first, -1)) Monitor.Exit(first);`
// twin array-before-its-guard expects RG3002: `lock (first) lock (third) { }` -> `if (rows.Length > 0) lock (rows[0]) lock (first) { }`
// twin enters-again expects clean: `lock (first) lock (second) { }` -> `lock (first) lock (second) lock (first) { }`
// twin either-of-two expects RG3002: `lock (first) lock (third) { }` -> `lock (third) lock (rows.Length > 1 ? first : third) { }`
// twin also-a-static-lock expects RG3002: `readonly object third = new();` -> `static readonly object common = new(); readonly object third = common;`
// twin tries-for-a-while expects clean: `public void Three() { lock (first) lock (third) { } }` -> `[Requires("time >= 0")] public void Three(int time) { lock (third) if (Monitor.TryEnter(first, time)) Monitor.Exit(first); }`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified, DeadlockFree]
public partial class Table
{
    readonly object first = new(), second = new();
    readonly object third = new();
    readonly object[] rows;

    public Table(int count)
    {
        rows = new object[count > 0 ? count : 1];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = new();
    }

    public void One() { lock (first) lock (second) { } }

    public void Two() { lock (second) lock (third) { } }

    public void Three() { lock (first) lock (third) { } }

    [Requires("0 <= a && a < rows.Length && 0 <= b && b < rows.Length")]
    public void Swap(int a, int b) { lock (first) lock (rows[Math.Min(a, b)]) lock (rows[Math.Max(a, b)]) { } }
}
