// expect: clean
// twin in-a-struct expects RG0003: `public int Use(int size)` -> `public int Use(Handle size)`
// twin behind-a-ref expects RG0003: `public int Use(int size)` -> `public int Use(ref Handle size)`
// twin into-a-constructor expects RG0003: `public Registry() :` -> `public Registry(Handle given) :`
// twin out-in-a-struct expects RG0003: `made = default;` -> `made = new Handle(1);`
// twin read-by-a-nested-type expects RG0003: `=> Limit;` -> `=> Empty.Value;`
// twin read-through-a-private-type expects RG0003: `=> Limit;` -> `=> Sentinel.Look();`
// twin read-through-a-helper expects RG0003: `=> Limit;` -> `=> Peek();`
// twin array-in-a-struct expects RG0003: `=> Limit;` -> `=> Tables.Cells[0]++;`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential), Invariant("Empty.Value == 0")]
public partial class Registry
{
    static readonly Node Empty = new();
    static readonly int Limit = 4;
    static readonly (int[] Cells, int Size) Tables = (new int[1], 1);
    readonly Node first;

    public Registry() : this(Empty) { }

    Registry(Node start) => first = start;

    public int Use(int size) => 0;

    public void Make(out Handle made) { made = default; }

    static int Peek() => Empty.Value;

    public readonly struct Handle
    {
        readonly Node? node;

        public Handle(int value) => node = new Node { Value = value };
    }

    public static class Tools
    {
        public static int Size() => Limit;
    }

    sealed class Node
    {
        public int Value;
    }

    static class Sentinel
    {
        public static int Look() => Empty.Value;
    }
}
