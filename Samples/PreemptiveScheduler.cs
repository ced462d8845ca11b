using static RgCheck.Spec;
using Process = RgCheck.Samples.ListNode<RgCheck.Samples.PreemptiveScheduler.Descriptor>;

namespace RgCheck.Samples;

/// <summary>
/// Figures 2 and 3 of Gotsman and Yang: round robin over a run queue for each CPU, with load balancing. C# cannot swap
/// stacks, so a CPU's registers are data. A descriptor is a token, so no process is on two CPUs or in two queues. Each
/// process has a ghost CPU of its own, which only its instructions change, and it always resumes as that says.
/// </summary>
[Verified, StarvationFree]
public sealed unsafe partial class PreemptiveScheduler
{
    const int Quantum = 2;

    [LockInvariant(
        "cpu => current[cpu] != null && ListOf(current[cpu]) == null && registers[cpu].Is(current[cpu]->Value.Own)"
    )]
    readonly Processors cpus;

    [LockInvariant(
        "cpu => Process.IsHead(queues[cpu]) && ForAll((Ptr<Process> p) => Implies(Process.IsMember(p, queues[cpu]), IsPreempted(p)))"
    )]
    readonly TicketLock[] locks;

    [GuardedBy(nameof(locks))]
    readonly Process*[] queues;

    [GuardedBy(nameof(cpus))]
    readonly Process*[] current;

    [GuardedBy(nameof(cpus))]
    readonly Registers[] registers;

    public PreemptiveScheduler(int cpuCount)
    {
        cpus = new(cpuCount);
        (locks, registers) = (new TicketLock[cpuCount], new Registers[cpuCount]);
        queues = new Process*[cpuCount];
        current = new Process*[cpuCount];
        for (int i = 0; i < cpuCount; i++)
        {
            Invariant(ForAll(cpu => 0 <= cpu && cpu < i ? IsSetUp(cpu) : queues[cpu] == null && current[cpu] == null));
            Invariant(ForAll((Ptr<Process> p) => ListOf(p) == null || ListOf(p) == p));
            locks[i] = new();
            queues[i] = Process.NewList();
            current[i] = Process.New();
        }
    }

    /// <summary>Runs one instruction of the process that is on this CPU, and gives its registers.</summary>
    public Registers Execute()
    {
        cpus.DisablePreemption();
        int cpu = cpus.Current;
        Registers after = registers[cpu] = registers[cpu].Next();
        Ghost(current[cpu]->Value.Own = current[cpu]->Value.Own.Next());
        cpus.EnablePreemption();
        return after;
    }

    /// <summary>The timer interrupt.</summary>
    /// <param name="victim">The CPU to steal a process from; any other number for none.</param>
    public void Interrupt(int victim)
    {
        cpus.DisablePreemption();
        Schedule(cpus.Current, victim);
        cpus.EnablePreemption();
    }

    /// <summary>Clones the process that is on this CPU. The child differs only in its id.</summary>
    public void Fork(long childId)
    {
        Process* child = Process.New();
        cpus.DisablePreemption();
        int cpu = cpus.Current;
        child->Value.Saved = registers[cpu] with { Id = childId };
        Ghost(child->Value.Own = current[cpu]->Value.Own with { Id = childId });
        Create(cpu, child);
        cpus.EnablePreemption();
    }

    void Schedule(int cpu, int victim)
    {
        LoadBalance(cpu, victim);
        Process* old = current[cpu];
        if (--old->Value.Timeslice > 0)
            return;
        old->Value.Timeslice = Quantum;
        locks[cpu].Enter();
        Process.Append(queues[cpu], old);
        current[cpu] = queues[cpu]->Next;
        Process.Remove(current[cpu]);
        old->Value.Saved = registers[cpu];
        registers[cpu] = current[cpu]->Value.Saved;
        locks[cpu].Exit();
    }

    void LoadBalance(int cpu, int victim)
    {
        if (victim < 0 || victim >= locks.Length || victim == cpu)
            return;
        locks[Math.Min(cpu, victim)].Enter();
        locks[Math.Max(cpu, victim)].Enter();
        if (!Process.IsEmpty(queues[victim]))
            Process.InsertAfter(queues[cpu], Process.Remove(queues[victim]->Next));
        locks[cpu].Exit();
        locks[victim].Exit();
    }

    [Requires(
        "Holds(cpus, cpu) && 0 <= cpu && cpu < cpus.Count && Owns(process) && ListOf(process) == null && IsPreempted(process)"
    )]
    [Ensures("Holds(cpus, cpu)")]
    void Create(int cpu, Process* process)
    {
        process->Value.Timeslice = Quantum;
        locks[cpu].Enter();
        Process.InsertAfter(queues[cpu], process);
        locks[cpu].Exit();
    }

    bool IsSetUp(int cpu) =>
        Process.IsHead(queues[cpu])
        && current[cpu] != null
        && ListOf(current[cpu]) == null
        && current[cpu]->Value.Own.Is(default);

    static bool IsPreempted(Process* process) => process->Value.Saved.Is(process->Value.Own);

    internal struct Descriptor
    {
        public Registers Saved;
        public int Timeslice;

        [Ghost]
        public Registers Own;
    }
}

/// <summary>The state of a process that counts its instructions and adds up their numbers.</summary>
public readonly record struct Registers(long Id, long Counter, long Sum)
{
    internal Registers Next() => new(Id, Counter + 1, Sum + Counter);

    internal bool Is(Registers other) => (Id, Counter, Sum) == (other.Id, other.Counter, other.Sum);
}
