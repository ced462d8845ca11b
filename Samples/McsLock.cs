using System.Runtime.InteropServices;
using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// The MCS lock as in Figure 1 of Kim et al., first in, first out. Each thread has a node, named by its id, and spins
/// only on that. A thread that has joined the queue but not yet told its predecessor is in the region "linking".
/// </summary>
[Verified, StarvationFree]
[Invariant("Queue.IsDistinct && Queue.All(t => 0 <= t && t < Threads)")]
[Invariant(
    """Queue.IsEmpty ? last == None : last == Queue.Last && nodes[last].Next == None && !IsAt(Queue.Head, "linking")"""
)]
[Invariant(
    """Queue.Pairs((a, b) => nodes[b].Busy && Local<int>(b, "prev") == a && nodes[a].Next == (IsAt(b, "linking") ? None : b))"""
)]
[Invariant("""Implies(!Queue.IsEmpty && IsAt(Queue.Head, "waiting"), !nodes[Queue.Head].Busy)""")]
[Rely("Implies(Old(Queue).StartsWith(Me), Queue.Count >= Old(Queue).Count)")]
[Rely("Queue.Contains(Me) == Old(Queue).Contains(Me) && Queue.IndexOf(Me) <= Old(Queue).IndexOf(Me)")]
[Rely("Implies(Old(Queue.Contains(Me) && nodes[Me].Next != None), nodes[Me].Next == Old(nodes[Me].Next))")]
public sealed partial class McsLock : ILock
{
    const int None = -1;

    [OwnedWhen("t => t == Me && !Queue.Contains(t)")]
    readonly Node[] nodes;
    int last = None;

    /// <param name="threads">How many threads may use the lock.</param>
    public McsLock(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        nodes = new Node[threads];
    }

    [Ghost]
    public Seq<int> Queue { get; private set; }

    public int Threads => nodes.Length;

    [Requires("thread == Me && Me < Threads && !Queue.Contains(Me)")]
    [Ensures("Queue.StartsWith(Me)")]
    [Fence(Ordering.Acquire)]
    public void Enter(int thread)
    {
        nodes[thread].Busy = true;
        nodes[thread].Next = None;
        int prev = Interlocked.Exchange(ref last, thread);
        Ghost(Queue = Queue.Append(Me));
        if (prev == None)
            return;
        At("linking");
        nodes[prev].Next = thread;
        At("waiting");
        var spinner = new SpinWait();
        while (Volatile.Read(ref nodes[thread].Busy))
        {
            WaitsFor(Queue.Head, Queue.IndexOf(Me));
            spinner.SpinOnce(-1);
        }
    }

    [Requires("thread == Me && Queue.StartsWith(Me)"), Ensures("!Queue.Contains(Me)"), Fence(Ordering.Release)]
    public void Exit(int thread)
    {
        if (Interlocked.CompareExchange(ref last, None, thread) == thread)
        {
            Ghost(Queue = Queue.Tail);
            return;
        }
        int next;
        var spinner = new SpinWait();
        while ((next = Volatile.Read(ref nodes[thread].Next)) == None)
        {
            WaitsFor(nodes[Me].Next == None ? Queue[1] : Me, 0);
            spinner.SpinOnce(-1);
        }
        nodes[next].Busy = false;
        Ghost(Queue = Queue.Tail);
    }

    [StructLayout(LayoutKind.Sequential, Size = 64)]
    struct Node
    {
        public int Next;
        public bool Busy;
    }
}
