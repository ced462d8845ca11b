using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// The ticket lock of CertiKOS, first in, first out. Its 32-bit counters wrap, so a waiter compares for equality:
/// the threads in the queue are distinct, hence too few for two of them to hold the same ticket.
/// </summary>
[Verified, StarvationFree]
[Invariant("Queue.IsDistinct && next == serving + (uint)Queue.Count")]
[Invariant("""Queue.All(t => Local<uint>(t, "ticket") == serving + (uint)Queue.IndexOf(t))""")]
[Rely("Queue.Contains(Me) == Old(Queue).Contains(Me) && Queue.IndexOf(Me) <= Old(Queue).IndexOf(Me)")]
[Rely("Implies(Old(Queue).StartsWith(Me), serving == Old(serving))")]
public sealed partial class TicketLock(uint firstTicket = 0) : ILock
{
    uint next = firstTicket;
    uint serving = firstTicket;

    [Ghost]
    public Seq<int> Queue { get; private set; }

    public int Threads => int.MaxValue;

    /// <summary>Draws a ticket and waits for its turn.</summary>
    [Requires("!Queue.Contains(Me)"), Ensures("Queue.StartsWith(Me)"), Fence(Ordering.Acquire)]
    public void Enter()
    {
        uint ticket = Interlocked.Increment(ref next) - 1;
        Ghost(Queue = Queue.Append(Me));
        var spinner = new SpinWait();
        while (Volatile.Read(ref serving) != ticket)
        {
            WaitsFor(Queue.Head, Queue.IndexOf(Me));
            spinner.SpinOnce(-1);
        }
    }

    /// <summary>Calls the next ticket.</summary>
    [Requires("Queue.StartsWith(Me)"), Ensures("!Queue.Contains(Me)"), Fence(Ordering.Release)]
    public void Exit()
    {
        Volatile.Write(ref serving, serving + 1);
        Ghost(Queue = Queue.Tail);
    }

    void ILock.Enter(int thread) => Enter();

    void ILock.Exit(int thread) => Exit();
}
