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
    [LockInvariant(
        """
            inserters.Items.IsDistinct && inserters.Items.All(t => IsThread(t) && IsAt(t, "inserting")) && IsAwake(inserters, count < slots.Length)
            && removers.Items.IsDistinct && removers.Items.All(t => IsThread(t) && IsAt(t, "removing")) && IsAwake(removers, count > 0)
            """
    )]
    [LockInvariant(
        """ForAll(t => SleepsOn(t) == null || (SleepsOn(t) == turns[t] && (IsAt(t, "inserting") || IsAt(t, "removing"))))"""
    )]
    readonly TicketLock gate = new();
    readonly ConditionVariable[] turns;

    [GuardedBy(nameof(gate))]
    readonly SharedQueue inserters = new();

    [GuardedBy(nameof(gate))]
    readonly SharedQueue removers = new();

    [GuardedBy(nameof(gate))]
    readonly int[] slots;

    [GuardedBy(nameof(gate))]
    int front;

    [GuardedBy(nameof(gate))]
    int count;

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

    [Ghost]
    public int Threads { get; }

    [Ghost, GuardedBy(nameof(gate))]
    public Seq<int> Items { get; private set; }

    [Requires("thread == Me && Me < Threads")]
    [Atomic("Items == Old(Items).Append(item)")]
    [StarvationFree(Given = nameof(Remove))]
    public void Insert(int thread, int item)
    {
        gate.Enter();
        At("inserting");
        inserters.Enqueue(thread);
        while (!IsFirst(inserters, thread) || count == slots.Length)
        {
            WaitsFor(
                Helper(inserters, removers, count < slots.Length),
                Distance(inserters, removers, count < slots.Length)
            );
            turns[thread].Wait(gate, thread);
        }
        slots[Slot(count++)] = item;
        Ghost(Items = Items.Append(item));
        Finish(inserters, removers);
    }

    [Requires("thread == Me && Me < Threads")]
    [Atomic("!Old(Items).IsEmpty && Result<int>() == Old(Items).Head && Items == Old(Items).Tail")]
    [StarvationFree(Given = nameof(Insert))]
    public int Remove(int thread)
    {
        gate.Enter();
        At("removing");
        removers.Enqueue(thread);
        while (!IsFirst(removers, thread) || count == 0)
        {
            WaitsFor(Helper(removers, inserters, count > 0), Distance(removers, inserters, count > 0));
            turns[thread].Wait(gate, thread);
        }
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
            turns[first].Broadcast();
    }

    static bool IsAwake(SharedQueue waiters, bool canGo) =>
        waiters.Items.IsEmpty || !canGo || SleepsOn(waiters.Items.Head) == null;

    // A thread waits for the first of its own queue; that one for the first partner, or for a partner to arrive.
    static int Helper(SharedQueue mine, SharedQueue partners, bool canGo) =>
        !mine.Items.StartsWith(Me) || canGo ? mine.Items.Head
        : partners.Items.IsEmpty ? Partner
        : partners.Items.Head;

    static long Distance(SharedQueue mine, SharedQueue partners, bool canGo) =>
        !mine.Items.StartsWith(Me) ? 3 * mine.Items.IndexOf(Me)
        : canGo ? 0
        : partners.Items.IsEmpty ? 2
        : 1;

    int Slot(int position) => position < slots.Length - front ? front + position : position - (slots.Length - front);

    bool IsThread(int thread) => 0 <= thread && thread < turns.Length;
}

/// <summary>A synchronous channel: a message is handed over, and its sender goes on only once it has been received.</summary>
[Verified]
[Rely("Implies(Old(sender) == Me, sender == Me && Implies(Old(isReceived), isReceived))")]
public sealed partial class SynchronousChannel
{
    [LockInvariant("sender == Nobody || isReceived || message == offered")]
    readonly TicketLock gate = new();
    readonly ConditionVariable changed = new();

    [GuardedBy(nameof(gate))]
    int sender = Nobody;

    [GuardedBy(nameof(gate))]
    int message;

    [GuardedBy(nameof(gate))]
    bool isReceived;

    [Ghost, GuardedBy(nameof(gate))]
    int offered;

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
