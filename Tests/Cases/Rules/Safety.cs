// expect: clean
// twin null-array expects RG1009: `items is null || ` -> ``
// twin past-the-end expects RG1009: `(uint)i >= (uint)items.Length` -> `(uint)i > (uint)items.Length`
// twin negative-index expects RG1009: `(uint)i >= (uint)items.Length` -> `i >= items.Length`
// twin divides-by-zero expects RG1009: `b > 0 ?` -> `b >= 0 ?`
// twin quotient-overflows expects RG1009: `b > 0 ?` -> `b != 0 ?`
// twin checked-sum expects RG1009: `checked(a + 1L)` -> `checked(a + 1)`
// twin checked-cast expects RG1009: `(a & 0xFF)` -> `(a & 0x1FF)`
// twin checked-compound expects RG1009: `small &= 7` -> `small |= unchecked((byte)a); small += 1`
// twin negative-length expects RG1009: `new int[a & 7]` -> `new int[a % 8]`
// twin no-value expects RG1009: `maybe.HasValue ? maybe.Value : 0` -> `maybe.Value`
// twin no-arm expects RG1009: `<= 0 => 0` -> `< 0 => 0`
// twin null-object expects RG1009: `node?.Value ?? 0` -> `node!.Value`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public static partial class Safe
{
    public sealed class Node { public int Value; }

    public static int At(int[]? items, int i) => items is null || (uint)i >= (uint)items.Length ? 0 : items[i];

    public static long Arithmetic(int a, int b, byte small)
    {
        checked { small &= 7; }
        return (b > 0 ? a / b : 0) + checked(a + 1L) + checked((byte)(a & 0xFF)) + new int[a & 7].Length;
    }

    public static int Unwrap(int? maybe, Node? node) => (maybe.HasValue ? maybe.Value : 0) + (node?.Value ?? 0);

    public static int Sign(int a) => a switch { > 0 => 1, <= 0 => 0 };
}
