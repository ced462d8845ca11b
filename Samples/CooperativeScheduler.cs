using static RgCheck.Spec;
using Tcb = RgCheck.Samples.ListNode<RgCheck.Samples.CooperativeScheduler.ControlBlock>;

namespace RgCheck.Samples;

/// <summary>
/// Yield, sleep and wakeup of CertiKOS (Figure 9). Each CPU has a ready queue of its own and a pending queue that others
/// add to; the sleep queues are shared. A control block is a token, so each thread is in exactly one of these, or runs.
/// Outside the sleep queues a thread has been woken as often as it has slept, so a sleeper runs only after a wakeup.
/// </summary>
[Verified, StarvationFree]
public sealed unsafe partial class CooperativeScheduler
{
    /// <summary>The id of no thread.</summary>
    public const int Idle = -1;

    [LockInvariant(
        "cpu => HasOnly(ready[cpu], 0) && (running[cpu] == null || (ListOf(running[cpu]) == null && Is(running[cpu], 0)))"
    )]
    readonly Processors cpus;

    [LockInvariant("i => HasOnly(shared[i], i < cpus.Count ? 0 : 1)")]
    readonly TicketLock[] locks;

    [GuardedBy(nameof(cpus))]
    readonly Tcb*[] ready;

    [GuardedBy(nameof(cpus))]
    readonly Tcb*[] running;

    // The pending queue of each CPU, and then the sleep queues.
    [GuardedBy(nameof(locks))]
    readonly Tcb*[] shared;

    public CooperativeScheduler(int cpuCount, int channels)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(channels);
        cpus = new(cpuCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, int.MaxValue - cpuCount);
        locks = new TicketLock[cpuCount + channels];
        ready = new Tcb*[cpuCount];
        running = new Tcb*[cpuCount];
        shared = new Tcb*[locks.Length];
        for (int i = 0; i < locks.Length; i++)
        {
            Invariant(
                ForAll(q =>
                    0 <= q && q < i
                        ? Tcb.IsHead(shared[q]) && (q >= cpuCount || Tcb.IsHead(ready[q]))
                        : shared[q] == null && ready[q] == null
                )
            );
            Invariant(ForAll((Ptr<Tcb> t) => ListOf(t) == null || ListOf(t) == t));
            locks[i] = new();
            shared[i] = Tcb.NewList();
            if (i < cpuCount)
                ready[i] = Tcb.NewList();
        }
    }

    /// <summary>Makes a thread that belongs to this CPU.</summary>
    public void Spawn(int id)
    {
        Tcb* thread = Tcb.New();
        cpus.DisablePreemption();
        (thread->Value.Id, thread->Value.Cpu) = (id, cpus.Current);
        Tcb.Append(ready[cpus.Current], thread);
        cpus.EnablePreemption();
    }

    /// <summary>Makes one pending thread ready, switches to the next ready one, and gives its id.</summary>
    public int Yield()
    {
        cpus.DisablePreemption();
        int cpu = cpus.Current;
        if (Dequeue(cpu) is var pending && pending != null)
            Tcb.Append(ready[cpu], pending);
        if (running[cpu] != null)
            Tcb.Append(ready[cpu], running[cpu]);
        int id = RunNext(cpu);
        cpus.EnablePreemption();
        return id;
    }

    /// <summary>Puts the running thread to sleep, switches to the next ready one, and gives the id of the sleeper.</summary>
    [Requires("0 <= channel && channel < locks.Length - cpus.Count")]
    public int Sleep(int channel)
    {
        cpus.DisablePreemption();
        int cpu = cpus.Current;
        int id = Idle;
        Tcb* sleeper = running[cpu];
        RunNext(cpu);
        if (sleeper != null)
        {
            id = sleeper->Value.Id;
            Ghost(sleeper->Value.SleepsLeft++);
            Enqueue(cpus.Count + channel, sleeper);
        }
        cpus.EnablePreemption();
        return id;
    }

    /// <summary>Wakes the first sleeper of a channel, and gives its id.</summary>
    [Requires("0 <= channel && channel < locks.Length - cpus.Count")]
    public int Wakeup(int channel)
    {
        cpus.DisablePreemption();
        int cpu = cpus.Current;
        int id = Idle;
        if (Dequeue(cpus.Count + channel) is var sleeper && sleeper != null)
        {
            id = sleeper->Value.Id;
            Ghost(sleeper->Value.SleepsLeft--);
            if (sleeper->Value.Cpu == cpu)
                Tcb.Append(ready[cpu], sleeper);
            else
                Enqueue(sleeper->Value.Cpu, sleeper);
        }
        cpus.EnablePreemption();
        return id;
    }

    int RunNext(int cpu)
    {
        running[cpu] = Tcb.IsEmpty(ready[cpu]) ? null : Tcb.Remove(ready[cpu]->Next);
        return running[cpu] == null ? Idle : running[cpu]->Value.Id;
    }

    void Enqueue(int queue, Tcb* thread)
    {
        locks[queue].Enter();
        Tcb.Append(shared[queue], thread);
        locks[queue].Exit();
    }

    Tcb* Dequeue(int queue)
    {
        locks[queue].Enter();
        Tcb* thread = Tcb.IsEmpty(shared[queue]) ? null : Tcb.Remove(shared[queue]->Next);
        locks[queue].Exit();
        return thread;
    }

    bool Is(Tcb* thread, int sleepsLeft) =>
        thread->Value.SleepsLeft == sleepsLeft && 0 <= thread->Value.Cpu && thread->Value.Cpu < cpus.Count;

    bool HasOnly(Ptr<Tcb> queue, int sleepsLeft) =>
        Tcb.IsHead(queue) && ForAll((Ptr<Tcb> t) => Implies(Tcb.IsMember(t, queue), Is(t, sleepsLeft)));

    internal struct ControlBlock
    {
        public int Id;
        public int Cpu;

        /// <summary>How often it has gone to sleep, less how often it has been woken.</summary>
        [Ghost]
        public int SleepsLeft;
    }
}
