using System.Runtime.InteropServices;
using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// A node of an intrusive, cyclic, doubly-linked list in native memory. A list is known by its head, which holds no value.
/// This code is proved as a part of each verified type that calls it.
/// </summary>
[Token(nameof(Next), nameof(Prev))]
unsafe struct ListNode<T>
    where T : unmanaged
{
    public ListNode<T>* Next;
    public ListNode<T>* Prev;
    public T Value;

    public static ListNode<T>* New() => (ListNode<T>*)NativeMemory.AllocZeroed((nuint)sizeof(ListNode<T>));

    public static ListNode<T>* NewList()
    {
        ListNode<T>* head = New();
        head->Next = head->Prev = head;
        StartList(head);
        return head;
    }

    public static void InsertAfter(ListNode<T>* after, ListNode<T>* node)
    {
        node->Next = after->Next;
        node->Prev = after;
        after->Next->Prev = node;
        after->Next = node;
        Link(node, after);
    }

    public static void Append(ListNode<T>* head, ListNode<T>* node) => InsertAfter(head->Prev, node);

    public static ListNode<T>* Remove(ListNode<T>* node)
    {
        node->Prev->Next = node->Next;
        node->Next->Prev = node->Prev;
        Unlink(node);
        return node;
    }

    public static bool IsEmpty(ListNode<T>* head) => head->Next == head;

    /// <summary>Frees the members and then the head.</summary>
    public static void FreeList(ListNode<T>* head)
    {
        while (!IsEmpty(head))
        {
            Invariant(IsHead(head));
            NativeMemory.Free(Remove(head->Next));
        }
        NativeMemory.Free(head);
    }

    /// <summary>For specifications.</summary>
    public static bool IsHead(ListNode<T>* node) => node != null && ListOf(node) == node;

    /// <summary>For specifications.</summary>
    public static bool IsMember(ListNode<T>* node, ListNode<T>* head) => ListOf(node) == head && node != head;
}
