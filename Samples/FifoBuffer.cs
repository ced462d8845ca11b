using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// The first-in, first-out blocking bounded queue, as CertiKOS corrects it (Figure 10). Each thread waits on a condition
/// variable of its own, and stays in its queue of waiters until its work is done. So items leave in the order in which they
/// came, and threads are served in the order in which they asked.
/// </summary>
[Verified]
public sealed partial class FifoBuffer : IDisposable
{
    [LockInvariant("0 <= front && front < slots.Length && 0 <= count && count <= slots.Length && Items.Count == count")]
    [LockInvariant("ForAll(i => Implies(0 <= i && i < count, slots[Slot(i)] == Items[i]))")]
    [LockInvariant("inserters.Items.All(t => IsThread(t)) && removers.Items.All(t => IsThread(t))")]
    readonly TicketLock gate = new();
    readonly ConditionVariable[] turns;
    [GuardedBy(nameof(gate))] readonly SharedQueue inserters = new(), removers = new();
    [GuardedBy(nameof(gate))] readonly int[] slots;
    [GuardedBy(nameof(gate))] int front, count;

    [Ensures("Items.IsEmpty && Threads == threads")]
    public FifoBuffer(int capacity, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(threads, gate.Threads);
        (slots, turns) = (new int[capacity], new ConditionVariable[threads]);
        Threads = threads;
        for (int i = 0; i < threads; i++)
            turns[i] = new();
    }

    [Ghost] public int Threads { get; }

    [Ghost, GuardedBy(nameof(gate))] public Seq<int> Items { get; private set; }

    [Requires("thread == Me && Me < Threads"), Atomic("Items == Old(Items).Append(item)")]
    public void Insert(int thread, int item)
    {
        gate.Enter();
        inserters.Enqueue(thread);
        while (!IsFirst(inserters, thread) || count == slots.Length)
            turns[thread].Wait(gate, thread);
        slots[Slot(count++)] = item;
        Ghost(Items = Items.Append(item));
        Finish(inserters, removers);
    }

    [Requires("thread == Me && Me < Threads"), Atomic("!Old(Items).IsEmpty && Result<int>() == Old(Items).Head && Items == Old(Items).Tail")]
    public int Remove(int thread)
    {
        gate.Enter();
        removers.Enqueue(thread);
        while (!IsFirst(removers, thread) || count == 0)
            turns[thread].Wait(gate, thread);
        int item = slots[front];
        (front, count) = (Slot(1), count - 1);
        Ghost(Items = Items.Tail);
        Finish(removers, inserters);
        return item;
    }

    [Teardown]
    public void Dispose()
    {
        inserters.Dispose();
        removers.Dispose();
    }

    static bool IsFirst(SharedQueue waiters, int thread) => waiters.TryPeek(out int first) && first == thread;

    void Finish(SharedQueue mine, SharedQueue partners)
    {
        WakeFirst(partners);
        mine.TryDequeue(out _);
        WakeFirst(mine);
        gate.Exit();
    }

    void WakeFirst(SharedQueue waiters)
    {
        if (waiters.TryPeek(out int first))
            turns[first].Signal();
    }

    int Slot(int position) => position < slots.Length - front ? front + position : position - (slots.Length - front);

    bool IsThread(int thread) => 0 <= thread && thread < turns.Length;
}

/// <summary>A synchronous channel: a message is handed over, and its sender goes on only once it has been received.</summary>
[Verified]
[Rely("Implies(Old(sender) == Me, sender == Me && Implies(Old(isReceived), isReceived))")]
public sealed partial class SynchronousChannel
{
    [LockInvariant("sender == Nobody || isReceived || message == offered")] readonly TicketLock gate = new();
    readonly ConditionVariable changed = new();
    [GuardedBy(nameof(gate))] int sender = Nobody, message;
    [GuardedBy(nameof(gate))] bool isReceived;
    [Ghost, GuardedBy(nameof(gate))] int offered;

    [Requires("thread == Me && Me < gate.Threads")]
    public void Send(int thread, int value)
    {
        gate.Enter();
        while (sender != Nobody)
            changed.Wait(gate, thread);
        (isReceived, message, sender) = (false, value, thread);
        Ghost(offered = value);
        changed.Broadcast();
        while (!isReceived)
            changed.Wait(gate, thread);
        Assert(sender == Me);
        sender = Nobody;
        changed.Broadcast();
        gate.Exit();
    }

    [Requires("thread == Me && Me < gate.Threads")]
    public int Receive(int thread)
    {
        gate.Enter();
        while (sender == Nobody || isReceived)
            changed.Wait(gate, thread);
        int value = message;
        Assert(value == offered);
        isReceived = true;
        changed.Broadcast();
        gate.Exit();
        return value;
    }
}
