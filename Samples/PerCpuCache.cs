using static RgCheck.Spec;
using Node = RgCheck.Samples.ListNode<long>;

namespace RgCheck.Samples;

/// <summary>
/// Figure 18 of Gotsman and Yang: each CPU caches free nodes, and hands them to a shared list when it has too many.
/// Turning preemption off yields the CPU's cache, whose length is its count. The proof knows nothing of the scheduler.
/// </summary>
[Verified, StarvationFree]
public sealed unsafe partial class PerCpuCache
{
    const int Limit = 4;

    [LockInvariant(
        "cpu => Node.IsHead(caches[cpu]) && counts[cpu] == Members(caches[cpu]).Count && counts[cpu] <= Limit"
    )]
    readonly Processors cpus;

    [LockInvariant("Node.IsHead(shared)")]
    readonly TicketLock gate = new();

    [GuardedBy(nameof(cpus))]
    readonly Node*[] caches;

    [GuardedBy(nameof(cpus))]
    readonly int[] counts;

    [GuardedBy(nameof(gate))]
    readonly Node* shared = Node.NewList();

    public PerCpuCache(int cpuCount)
    {
        cpus = new(cpuCount);
        counts = new int[cpuCount];
        caches = new Node*[cpuCount];
        for (int i = 0; i < cpuCount; i++)
        {
            Invariant(
                Node.IsHead(shared)
                    && ForAll(cpu =>
                        0 <= cpu && cpu < i
                            ? Node.IsHead(caches[cpu]) && Members(caches[cpu]).IsEmpty
                            : caches[cpu] == null
                    )
            );
            caches[i] = Node.NewList();
        }
    }

    /// <summary>Takes two nodes, computes with them and gives them back. The sum is wrong if a node has two users.</summary>
    public long Add(long first, long second)
    {
        Node* a = Allocate();
        a->Value = first;
        Node* b = Allocate();
        b->Value = second;
        long sum = a->Value + b->Value;
        Assert(sum == first + second);
        Deallocate(a);
        Deallocate(b);
        return sum;
    }

    [Ensures("Owns(Result<Ptr<Node>>()) && ListOf(Result<Ptr<Node>>()) == null")]
    Node* Allocate()
    {
        cpus.DisablePreemption();
        int cpu = cpus.Current;
        Node* node = null;
        if (counts[cpu] > 0)
        {
            node = Node.Remove(caches[cpu]->Next);
            counts[cpu]--;
        }
        else
        {
            gate.Enter();
            node = Node.IsEmpty(shared) ? null : Node.Remove(shared->Next);
            gate.Exit();
        }
        cpus.EnablePreemption();
        return node == null ? Node.New() : node;
    }

    [Requires("Owns(node) && ListOf(node) == null")]
    void Deallocate(Node* node)
    {
        cpus.DisablePreemption();
        int cpu = cpus.Current;
        Node.InsertAfter(caches[cpu], node);
        if (++counts[cpu] > Limit)
        {
            gate.Enter();
            while (!Node.IsEmpty(caches[cpu]))
            {
                Invariant(Node.IsHead(caches[cpu]) && Node.IsHead(shared));
                Decreases(Members(caches[cpu]).Count);
                Node.InsertAfter(shared, Node.Remove(caches[cpu]->Next));
            }
            gate.Exit();
            counts[cpu] = 0;
        }
        cpus.EnablePreemption();
    }
}
