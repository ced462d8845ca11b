using System.Runtime.InteropServices;
using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// Graunke and Thakkar's array-based queue lock, first in, first out. Each thread has a flag, which it flips to leave.
/// The tail names the last thread to join and the value that its flag had then; a successor waits for that to change.
/// </summary>
[Verified, StarvationFree]
[Invariant("Queue.IsDistinct && Queue.All(t => 0 <= t && t < Threads) && IsTicket(tail)")]
[Invariant("Queue.IsEmpty ? IsPassed(tail) : tail == TicketOf(Queue.Last) && IsPassed(Ahead(Queue.Head))")]
[Invariant("Queue.Pairs((a, b) => Ahead(b) == TicketOf(a))")]
[Rely("Queue.Contains(Me) == Old(Queue).Contains(Me) && Queue.IndexOf(Me) <= Old(Queue).IndexOf(Me)")]
[Rely("slots[Me].Flag == Old(slots[Me].Flag)")]
public sealed partial class ArrayQueueLock : ILock
{
    readonly Slot[] slots;
    long tail = 1;

    /// <param name="threads">How many threads may use the lock.</param>
    public ArrayQueueLock(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        slots = new Slot[threads];
    }

    [Ghost]
    public Seq<int> Queue { get; private set; }

    public int Threads => slots.Length;

    [Requires("thread == Me && Me < Threads && !Queue.Contains(Me)")]
    [Ensures("Queue.StartsWith(Me)")]
    [Fence(Ordering.Acquire)]
    public void Enter(int thread)
    {
        long ahead = Interlocked.Exchange(ref tail, TicketOf(thread));
        Ghost(Queue = Queue.Append(Me));
        var spinner = new SpinWait();
        while (Volatile.Read(ref slots[ahead / 2].Flag) == (ahead % 2 == 1))
        {
            WaitsFor(Queue.Head, Queue.IndexOf(Me));
            spinner.SpinOnce(-1);
        }
    }

    [Requires("thread == Me && Queue.StartsWith(Me)"), Ensures("!Queue.Contains(Me)"), Fence(Ordering.Release)]
    public void Exit(int thread)
    {
        Volatile.Write(ref slots[thread].Flag, !slots[thread].Flag);
        Ghost(Queue = Queue.Tail);
    }

    long TicketOf(int thread) => (2L * thread) + (slots[thread].Flag ? 1 : 0);

    bool IsTicket(long ticket) => 0 <= ticket && ticket / 2 < Threads;

    bool IsPassed(long ticket) => IsTicket(ticket) && slots[ticket / 2].Flag != (ticket % 2 == 1);

    static long Ahead(int t) => Local<long>(t, "ahead");

    [StructLayout(LayoutKind.Sequential, Size = 64)]
    struct Slot
    {
        public bool Flag;
    }
}
