using System.Runtime.InteropServices;
using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// The CLH lock of seL4, first in, first out, with the invariant and the contract of Figure 4 of Colvin et al.
/// A thread spins on its predecessor's node, and on leaving takes that node in exchange for its own.
/// <c>reserved</c> is each thread's node, and <c>eta</c> the one that no thread has.
/// </summary>
[Verified, StarvationFree]
[Invariant(
    "Queue.IsDistinct && Queue.All(t => IsThread(t) && reserved[t].Target.Pending) && Allocated(eta) && !eta->Pending"
)]
[Invariant("ForAll(t => Implies(IsThread(t), Allocated(reserved[t]) && reserved[t] != eta))")]
[Invariant("ForAll((s, t) => Implies(IsThread(s) && IsThread(t) && s != t, reserved[s] != reserved[t]))")]
[Invariant("Queue.IsEmpty ? tail == eta : Prev(Queue.Head) == eta && tail == reserved[Queue.Last]")]
[Invariant("Queue.Pairs((a, b) => Prev(b) == reserved[a])")]
[Rely("Queue.Contains(Me) == Old(Queue).Contains(Me) && Queue.IndexOf(Me) <= Old(Queue).IndexOf(Me)")]
[Rely(
    "Implies(IsThread(Me), reserved[Me] == Old(reserved[Me]) && reserved[Me].Target.Pending == Old(reserved[Me].Target.Pending))"
)]
public sealed unsafe partial class ClhLock : ILock, IDisposable
{
    const int CacheLine = 64;

    readonly Node* nodes;

    [GuardedBy("t => t == Me")]
    readonly Proc[] procs;
    Node* tail;

    [Ghost]
    Map<int, Ptr<Node>> reserved;

    [Ghost]
    Node* eta;

    /// <param name="threads">How many threads may use the lock.</param>
    public ClhLock(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        nodes = (Node*)NativeMemory.AlignedAlloc(((nuint)threads + 1) * CacheLine, CacheLine);
        procs = new Proc[threads];
        for (int i = 0; i < threads; i++)
        {
            Invariant(ForAll(t => Implies(0 <= t && t < i, procs[t].Node == nodes + t && reserved[t] == nodes + t)));
            procs[i].Node = nodes + i;
            Ghost(reserved[i] = nodes + i);
        }
        tail = nodes + threads;
        tail->Pending = false;
        Ghost(eta = tail);
    }

    [Ghost]
    public Seq<int> Queue { get; private set; }

    public int Threads => procs.Length;

    [Requires("thread == Me && IsThread(Me) && !Queue.Contains(Me) && procs[Me].Node == reserved[Me]")]
    [Ensures("Queue.StartsWith(Me) && procs[Me].Node == reserved[Me] && procs[Me].Tmp == eta"), Fence(Ordering.Acquire)]
    public void Enter(int thread)
    {
        Node* node = procs[thread].Node;
        Atomic.Write(ref node->Pending, true, Ordering.Relaxed);
        Node* prev = Atomic.Exchange(ref tail, node, Ordering.Release);
        Ghost(Queue = Queue.Append(Me));
        procs[thread].Tmp = prev;
        var spinner = new SpinWait();
        while (Atomic.Read(ref prev->Pending, Ordering.Acquire))
        {
            WaitsFor(Queue.Head, Queue.IndexOf(Me));
            spinner.SpinOnce(-1);
        }
    }

    [Requires("thread == Me && Queue.StartsWith(Me) && procs[Me].Node == reserved[Me] && procs[Me].Tmp == eta")]
    [Ensures("IsThread(Me) && !Queue.Contains(Me) && procs[Me].Node == reserved[Me]"), Fence(Ordering.Release)]
    public void Exit(int thread)
    {
        Atomic.Write(ref procs[thread].Node->Pending, false, Ordering.Release);
        Ghost(eta = reserved[Me]);
        Ghost(reserved[Me] = procs[Me].Tmp);
        Ghost(Queue = Queue.Tail);
        procs[thread].Node = procs[thread].Tmp;
    }

    /// <summary>Frees the nodes. Call it once, after every other call has ended.</summary>
    [Teardown]
    public void Dispose() => NativeMemory.AlignedFree(nodes);

    bool IsThread(int t) => 0 <= t && t < Threads;

    static Node* Prev(int t) => Local<Ptr<Node>>(t, "prev");

    [StructLayout(LayoutKind.Sequential, Size = CacheLine)]
    struct Node
    {
        [OwnedWhen("n => IsThread(Me) && n == reserved[Me] && !Queue.Contains(Me)")]
        public bool Pending;
    }

    [StructLayout(LayoutKind.Sequential, Size = CacheLine)]
    struct Proc
    {
        public Node* Node;
        public Node* Tmp;
    }
}
