// expect: clean
// twin unlocked-node expects RG1008: `lock (gate) head = new Node { Value = 1, Next = head };` -> `Node node = new() { Value = 1 }; lock (gate) head = node; node.Next = null;`
// twin bad-node expects RG1003: `Value = 1,` -> `Value = 0,`
// twin guard-on-a-copy expects RG0002: `sealed class Node` -> `Cell cell; struct Cell { [GuardedBy("Me == 0")] public int X; } sealed class Node`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public partial class GuardedList
{
    [LockInvariant("ForAll((Node n) => n.Value > 0)")] readonly object gate = new();
    [GuardedBy(nameof(gate))] Node? head;

    public void Add() { lock (gate) head = new Node { Value = 1, Next = head }; }

    [Ensures("Result<int>() > 0")]
    public int Last()
    {
        int last = 1;
        lock (gate)
        {
            for (Node? node = head; node != null; node = node.Next)
                last = node.Value;
        }
        return last;
    }

    sealed class Node
    {
        [GuardedBy(nameof(gate))] public int Value;
        [GuardedBy(nameof(gate))] public Node? Next;
    }
}
