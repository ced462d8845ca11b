using System.Runtime.InteropServices;
using static RgCheck.Spec;
using Node = RgCheck.Samples.ListNode<int>;

namespace RgCheck.Samples;

/// <summary>The shared queue library of CertiKOS. Callers see a sequence and one step for each call, and neither the list nor the lock.</summary>
[Verified, StarvationFree]
public sealed unsafe partial class SharedQueue : IDisposable
{
    [LockInvariant("Node.IsHead(head) && Items.Count == Members(head).Count")]
    [LockInvariant("ForAll((long i) => Implies(0 <= i && i < Items.Count, Members(head)[i].Target.Value == Items[i]))")]
    readonly TicketLock gate = new();

    [GuardedBy(nameof(gate))]
    readonly Node* head;

    [Ensures("Items.IsEmpty")]
    public SharedQueue() => head = Node.NewList();

    [Ghost, GuardedBy(nameof(gate))]
    public Seq<int> Items { get; private set; }

    [Atomic("Items == Old(Items).Append(item)")]
    public void Enqueue(int item)
    {
        Node* node = Node.New();
        node->Value = item;
        gate.Enter();
        Node.Append(head, node);
        Ghost(Items = Items.Append(item));
        gate.Exit();
    }

    [Atomic(
        "Result<bool>() != Old(Items).IsEmpty && Implies(Result<bool>(), item == Old(Items).Head) && Items == Old(Items).Tail"
    )]
    public bool TryDequeue(out int item)
    {
        gate.Enter();
        Node* first = Node.IsEmpty(head) ? null : Node.Remove(head->Next);
        Ghost(Items = Items.Tail);
        gate.Exit();
        item = first == null ? 0 : first->Value;
        NativeMemory.Free(first);
        return first != null;
    }

    [Atomic("Result<bool>() != Old(Items).IsEmpty && Implies(Result<bool>(), item == Old(Items).Head)")]
    public bool TryPeek(out int item)
    {
        gate.Enter();
        (bool any, int first) = (!Node.IsEmpty(head), head->Next->Value);
        gate.Exit();
        item = first;
        return any;
    }

    [Teardown]
    public void Dispose() => Node.FreeList(head);
}
