using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// Scott's form of the CLH lock, with nodes on the managed heap. A node remembers its predecessor, so a thread keeps
/// only one reference. <c>reserved</c> is each thread's node, and <c>eta</c> the one that no thread has.
/// </summary>
[Verified, StarvationFree]
[Invariant(
    "Queue.IsDistinct && Queue.All(t => IsThread(t) && reserved[t].MustWait) && Allocated(eta) && !eta.MustWait"
)]
[Invariant(
    "ForAll(t => Implies(IsThread(t), Allocated(reserved[t]) && reserved[t] != eta && owner[reserved[t]] == t))"
)]
[Invariant("Queue.IsEmpty ? tail == eta : Prev(Queue.Head) == eta && tail == reserved[Queue.Last]")]
[Invariant("Queue.Pairs((a, b) => Prev(b) == reserved[a])")]
[Rely("Queue.Contains(Me) == Old(Queue).Contains(Me) && Queue.IndexOf(Me) <= Old(Queue).IndexOf(Me)")]
[Rely("Implies(IsThread(Me), reserved[Me] == Old(reserved[Me]))")]
public sealed partial class ScottClhLock : ILock
{
    [GuardedBy("t => t == Me")]
    readonly Node[] mine;
    Node tail = new();

    [Ghost]
    Map<int, Node> reserved;

    [Ghost]
    Map<Node, int> owner;

    [Ghost]
    Node? eta;

    /// <param name="threads">How many threads may use the lock.</param>
    public ScottClhLock(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        Ghost(eta = tail);
        mine = new Node[threads];
        for (int i = 0; i < threads; i++)
        {
            Invariant(
                ForAll(t =>
                    Implies(
                        0 <= t && t < i,
                        Allocated(mine[t]) && mine[t] != tail && reserved[t] == mine[t] && owner[mine[t]] == t
                    )
                )
            );
            mine[i] = new Node();
            Ghost(reserved[i] = mine[i]);
            Ghost(owner[mine[i]] = i);
        }
    }

    [Ghost]
    public Seq<int> Queue { get; private set; }

    public int Threads => mine.Length;

    [Requires("thread == Me && IsThread(Me) && !Queue.Contains(Me) && mine[Me] == reserved[Me]")]
    [Ensures("Queue.StartsWith(Me) && mine[Me] == reserved[Me] && mine[Me].Prev == eta"), Fence(Ordering.Acquire)]
    public void Enter(int thread)
    {
        Node node = mine[thread];
        node.MustWait = true;
        Node prev = Interlocked.Exchange(ref tail, node);
        Ghost(Queue = Queue.Append(Me));
        node.Prev = prev;
        var spinner = new SpinWait();
        while (Volatile.Read(ref prev.MustWait))
        {
            WaitsFor(Queue.Head, Queue.IndexOf(Me));
            spinner.SpinOnce(-1);
        }
    }

    [Requires("thread == Me && Queue.StartsWith(Me) && mine[Me] == reserved[Me] && mine[Me].Prev == eta")]
    [Ensures("IsThread(Me) && !Queue.Contains(Me) && mine[Me] == reserved[Me]"), Fence(Ordering.Release)]
    public void Exit(int thread)
    {
        Node node = mine[thread];
        Node prev = node.Prev!;
        Volatile.Write(ref node.MustWait, false);
        Ghost(eta = node);
        Ghost(reserved[Me] = prev);
        Ghost(owner[prev] = Me);
        Ghost(Queue = Queue.Tail);
        mine[thread] = prev;
    }

    bool IsThread(int t) => 0 <= t && t < Threads;

    static Node Prev(int t) => Local<Node>(t, "prev");

    sealed class Node
    {
        [OwnedWhen("n => IsThread(Me) && n == reserved[Me] && !Queue.Contains(Me)")]
        public bool MustWait;

        [GuardedBy("n => IsThread(Me) && n == reserved[Me]")]
        public Node? Prev;
    }
}
