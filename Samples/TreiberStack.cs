using System.Diagnostics.CodeAnalysis;
using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// Treiber's lock-free stack. Each operation takes effect in one step on <c>nodes</c>, the list from <c>top</c> down.
/// A node never changes once it is pushed, and the garbage collector keeps it from being reused, so there is no ABA.
/// </summary>
[Verified, DeadlockFree]
[Invariant("nodes.IsEmpty ? top == null : top == nodes.Head && nodes.Last.Next == null")]
[Invariant("nodes.All(node => node != null) && nodes.Pairs((above, below) => above.Next == below)")]
[Guarantee("nodes == Old(nodes) || nodes == Old(nodes).Prepend(top!) || nodes == Old(nodes).Tail")]
public sealed partial class TreiberStack<T>
{
    Node? top;

    [Ghost]
    Seq<Node> nodes;

    [Fence(Ordering.Release)]
    public void Push(T item)
    {
        var node = new Node(item);
        Node? seen;
        do
        {
            node.Next = seen = top;
        } while (Interlocked.CompareExchange(ref top, node, seen) != seen);
        Ghost(nodes = nodes.Prepend(node));
        Assert(Equals(nodes.Head.Item, item));
    }

    [Fence(Ordering.Acquire)]
    public bool TryPop([MaybeNullWhen(false)] out T item)
    {
        while (Volatile.Read(ref top) is { } seen)
        {
            item = seen.Item;
            if (Interlocked.CompareExchange(ref top, seen.Next, seen) != seen)
                continue;
            Assert(Equals(nodes.Head.Item, item));
            Ghost(nodes = nodes.Tail);
            return true;
        }
        Assert(nodes.IsEmpty);
        item = default;
        return false;
    }

    sealed class Node(T item)
    {
        public readonly T Item = item;
        public Node? Next;
    }
}
