using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Turns one state into the next. It holds the state as it changes, and the thread that is running.</summary>
sealed class Machine(Session session, MemoryRules model, State start, List<Event>? log = null)
{
    readonly ThreadState[] threads = [.. start.Threads];

    public Session Session => session;

    public MemoryRules Model => model;

    public Objects Objects => session.Objects;

    public Contention Contention => session.Contention;

    public ThreadState[] Threads => threads;

    /// <summary>Where the accesses go as they take effect, if a trace is wanted.</summary>
    public List<Event>? Log => log;

    public Phase Phase { get; set; } = start.Phase;

    public Memory Memory { get; set; } = start.Memory;

    /// <summary>The number of the running thread.</summary>
    public int Me { get; private set; }

    public ThreadState Thread => threads[Me];

    public Frame Frame => Thread.Frames[^1];

    /// <summary>The answer to the choice that the thread stopped at.</summary>
    public bool? Choice { get; set; }

    /// <summary>The running operation.</summary>
    public Origin Origin => Frame.Op.Instruction.Origin;

    /// <summary>Whether the running operation is real code, ghost code or a specification.</summary>
    public Mode Mode => (Frame.Start?.Mode ?? Mode.Real) | Frame.Op.Instruction.Origin.Mode;

    /// <summary>What the last call to end returned.</summary>
    public Value Result { get; set; }

    /// <summary>Whether a call has ended in this move that makes a promise of progress, or that a client made. One inside another does not count.</summary>
    public bool LeftCall { get; set; }

    /// <summary>The same for starvation-free calls.</summary>
    public bool LeftFairCall { get; set; }

    public bool TookFairLock { get; set; }

    public State State => new(Memory, threads, Phase);

    public void Select(int thread) => threads[Me = thread] = threads[thread].Copy();

    public Value Peek(long cell, Memory? earlier = null)
    {
        int slot = session.Contents.SlotOf(cell),
            content = (earlier ?? Memory).At(slot);
        return content == 0 && IsGarbage(cell) ? Value.Unknown : session.Contents[content].Value;
    }

    public void Poke(long cell, Value value)
    {
        if (value.Kind == ValueKind.Stack)
            throw new FailureException(
                Rule.Unsupported,
                "RgCheck cannot check a ref to a local that is kept in the heap"
            );
        int slot = session.Contents.SlotOf(cell);
        Memory = Memory.With(
            slot,
            value.IsNull && !IsGarbage(cell) ? 0 : session.Contents.NumberOf(cell, value with { Taint = Taint.None })
        );
    }

    /// <summary>Takes the lowest free number for the site. Garbage is collected now and then, so a loop that allocates can repeat a state.</summary>
    public int Allocate(object site, Shape shape)
    {
        int Copy(int copy) => Objects.Number(site, Thread.IsAlone ? 0 : Me, copy, shape);
        int FirstFree() => Enumerable.Range(0, int.MaxValue).First(copy => Peek(Objects.Presence(Copy(copy))).IsNull);
        int free = FirstFree();
        if (free > 0 && (free & (free - 1)) == 0)
        {
            Collect();
            free = FirstFree();
        }
        Poke(Objects.Presence(Copy(free)), Value.Truth(true));
        return Copy(free);
    }

    bool IsGarbage(long cell) =>
        Objects[Objects.OwnerOf(cell)].IsGarbage && cell != Objects.Presence(Objects.OwnerOf(cell));

    void Collect()
    {
        ILookup<int, Content> cells = Memory.Cells.ToLookup(content => Objects.OwnerOf(content.Cell));
        session.Spend(cells.Count);
        HashSet<int> alive =
        [
            .. threads.SelectMany(thread => thread.Held()).SelectMany(value => value.Reaches()),
            .. cells.Select(owner => owner.Key).Where(owner => Objects.IsPermanent(owner) || Objects[owner].IsInterned),
        ];
        for (var open = new Stack<int>(alive); open.Count > 0; )
        {
            foreach (int reached in cells[open.Pop()].SelectMany(cell => cell.Value.Reaches()).Where(alive.Add))
                open.Push(reached);
        }
        foreach (Content content in cells.Where(owner => !alive.Contains(owner.Key)).SelectMany(owner => owner))
            Memory = Memory.With(session.Contents.SlotOf(content.Cell), 0);
    }
}
