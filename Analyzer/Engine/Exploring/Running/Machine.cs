using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Turns one state into the next. It holds the state as it changes, and the thread that is running.</summary>
sealed class Machine(Session session, Setup setup, State start, List<Event>? log = null)
{
    readonly ThreadState[] threads = [.. start.Threads];
    ImmutableDictionary<long, Value> memory = start.Memory;
    Fingerprint print = start.MemoryPrint;

    public Session Session => session;

    public Setup Setup => setup;

    public MemoryRules Model => setup.Model;

    public Objects Objects => session.Objects;

    public Contention Contention => session.Contention;

    public ThreadState[] Threads => threads;

    /// <summary>Where the accesses go as they take effect, if a trace is wanted.</summary>
    public List<Event>? Log => log;

    public Phase Phase { get; set; } = start.Phase;

    /// <summary>The number of the running thread.</summary>
    public int Me { get; private set; }

    public ThreadState Thread => threads[Me];

    public Frame Frame => Thread.Frames[^1];

    /// <summary>The answer to the choice that the thread stopped at.</summary>
    public bool? Choice { get; set; }

    /// <summary>The running operation or, inside a model, the user's call of it.</summary>
    public Origin Origin => (Thread.Frames.FindLast(frame => !frame.Code.Procedure.IsModel) ?? Frame).Op.Instruction.Origin;

    /// <summary>Whether the running operation is real code, ghost code or a specification.</summary>
    public Mode Mode => session.Client is null ? Mode.Real : (Frame.Start?.Mode ?? Mode.Real) | Frame.Op.Instruction.Origin.Mode;

    /// <summary>What the last call to end returned.</summary>
    public Value Result { get; set; }

    public ImmutableDictionary<long, Value> Memory => memory;

    public Fingerprint MemoryPrint => print;

    public State State => new(memory, print, threads, Phase);

    public void Rewind(ImmutableDictionary<long, Value> earlier, Fingerprint itsPrint) => (memory, print) = (earlier, itsPrint);

    public void Select(int thread) => threads[Me = thread] = threads[thread].Copy();

    public Value Peek(long cell, ImmutableDictionary<long, Value>? earlier = null) => (earlier ?? memory).TryGetValue(cell, out Value value) ? value : Objects[Objects.OwnerOf(cell)].IsGarbage && cell != Objects.Presence(Objects.OwnerOf(cell)) ? Value.Unknown : default;

    public void Poke(long cell, Value value)
    {
        if (value.Kind == ValueKind.Stack)
            throw new FailureException(Rule.Unsupported, "RgCheck cannot check a ref to a local that is kept in the heap");
        value = value.Taint == Taint.None ? value : value with { Taint = Taint.None };
        if (memory.TryGetValue(cell, out Value old))
            print = print.Toggle(default(Fingerprint).With(cell).With(old));
        bool isImplied = value.IsNull && !Objects[Objects.OwnerOf(cell)].IsGarbage;
        memory = isImplied ? memory.Remove(cell) : memory.SetItem(cell, value);
        if (!isImplied)
            print = print.Toggle(default(Fingerprint).With(cell).With(value));
    }

    /// <summary>Takes the lowest free number for the site. Garbage is collected now and then, so a loop that allocates can repeat a state.</summary>
    public int Allocate(object site, Shape shape)
    {
        int Copy(int copy) => Objects.Number(site, Thread.IsAlone ? 0 : Me, copy, shape);
        int FirstFree() => Enumerable.Range(0, int.MaxValue).First(copy => !memory.ContainsKey(Objects.Presence(Copy(copy))));
        int free = FirstFree();
        if (free > 0 && (free & (free - 1)) == 0)
        {
            Collect();
            free = FirstFree();
        }
        Poke(Objects.Presence(Copy(free)), Value.Truth(true));
        return Copy(free);
    }

    void Collect()
    {
        session.Spend(memory.Count);
        ILookup<int, KeyValuePair<long, Value>> cells = memory.ToLookup(cell => Objects.OwnerOf(cell.Key));
        IEnumerable<Value> held = threads.SelectMany(thread => thread.Frames.SelectMany(frame => frame.Slots.Append(frame.Exception))
            .Concat(thread.Pending.Where(entry => entry.Fence is null).SelectMany(entry => new[] { entry.Value, entry.Comparand ?? default, new(ValueKind.Address, entry.Cell) }))
            .Concat(thread.Early.Select(early => early.Value)).Concat(thread.Checks.Select(check => check.Condition))
            .Concat(thread.Window.SelectMany(past => new[] { past.Old, new(ValueKind.Address, Math.Max(0, past.Cell)) })));
        HashSet<int> alive = [.. held.SelectMany(value => value.Reaches()), .. cells.Select(owner => owner.Key).Where(Objects.IsPermanent)];
        for (var open = new Stack<int>(alive); open.Count > 0;)
        {
            foreach (int reached in cells[open.Pop()].SelectMany(cell => cell.Value.Reaches()).Where(alive.Add))
                open.Push(reached);
        }
        foreach (KeyValuePair<long, Value> cell in cells.Where(owner => !alive.Contains(owner.Key) && !Objects[owner.Key].IsInterned).SelectMany(owner => owner))
            (memory, print) = (memory.Remove(cell.Key), print.Toggle(default(Fingerprint).With(cell.Key).With(cell.Value)));
    }
}
