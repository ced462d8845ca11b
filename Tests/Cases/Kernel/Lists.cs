// expect: clean
// twin one-link-missed expects RG1003: `after.Next.Prev = node;` -> ``
// twin linked-twice expects RG1011: `Insert(right, node);` -> `Insert(right, node); Insert(left, node);`
// twin not-unlinked expects RG1011|RG1003: `Unlink(node);` -> ``
// twin unlinks-the-head expects RG1011: `if (left.Next == left) return;` -> ``
// twin wrong-end expects RG1007: `Insert(left.Prev, node);` -> `Insert(left, node);`
// twin other-list-changed expects RG1007: `Insert(left.Prev, node);` -> `Insert(left.Prev, node); Insert(right, new Node());`
// twin ghost-link-only expects RG1003: `node.Prev.Next = node.Next;` -> ``
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class TwoLists
{
    [LockInvariant("ListOf(left) == left && ListOf(right) == right && left != null && right != null")] readonly object gate = new();
    [GuardedBy(nameof(gate))] readonly Node left = NewList(), right = NewList();
    [Ghost, GuardedBy(nameof(gate))] long before;

    public void Add()
    {
        var node = new Node();
        lock (gate)
        {
            Ghost(before = Members(right).Count);
            Insert(left.Prev, node);
            Assert(Members(left).Last == node && Members(right).Count == before);
        }
    }

    public void Move()
    {
        lock (gate)
        {
            if (left.Next == left) return;
            Node node = left.Next;
            node.Prev.Next = node.Next;
            node.Next.Prev = node.Prev;
            Unlink(node);
            Insert(right, node);
        }
    }

    static Node NewList()
    {
        var head = new Node();
        head.Next = head.Prev = head;
        StartList(head);
        return head;
    }

    static void Insert(Node after, Node node)
    {
        (node.Prev, node.Next) = (after, after.Next);
        after.Next.Prev = node;
        after.Next = node;
        Link(node, after);
    }

    [Token(nameof(Next), nameof(Prev))] sealed class Node { public Node Next = null!, Prev = null!; }
}
