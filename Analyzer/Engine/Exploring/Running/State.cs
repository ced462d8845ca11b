using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Memory and every thread, between two steps. Thread 0 only constructs the instance.</summary>
sealed record State(Memory Memory, ThreadState[] Threads, Phase Phase);

enum Phase
{
    Constructing,
    Running,
}

/// <summary>A thread. A step works on a copy, so one that is part of a state never changes.</summary>
sealed record ThreadState(List<Frame> Frames, List<Entry> Pending, ImmutableList<Past> Window)
{
    // Of all but the window, which other threads add to.
    Fingerprint? known;

    public Status Status { get; set; }

    /// <summary>The hoisted accesses that took effect before the thread came to them.</summary>
    public ImmutableArray<(long Cell, AccessKind Kind, Value Value)> Early { get; set; } = [];

    /// <summary>The assertions that wait for a load. They compile to nothing, so the thread does not wait too.</summary>
    public ImmutableArray<(Value Condition, Origin Origin)> Checks { get; set; } = [];

    /// <summary>Whether it runs a constructor or a clause. No other thread runs meanwhile.</summary>
    public bool IsAlone => Frames.Count > 0 && Frames[^1].IsAlone;

    public bool IsFinished => Frames.Count == 0 && !Pending.Exists(entry => entry.IsReal);

    public ThreadState Copy() =>
        new([.. Frames.Select(frame => frame with { Slots = (Value[])frame.Slots.Clone() })], [.. Pending], Window)
        {
            Status = Status,
            Early = Early,
            Checks = Checks,
        };

    /// <summary>The values that can still matter to it.</summary>
    public IEnumerable<Value> Held() =>
        Frames
            .SelectMany(frame =>
                (frame.IsCalling ? frame.Op.LiveInCall : frame.Op.Live)
                    .Select(slot => frame.Slots[slot])
                    .Concat(frame.Start?.Arguments ?? [])
            )
            .Concat(
                Pending
                    .Where(entry => entry.Fence is null)
                    .SelectMany(entry =>
                        new[] { entry.Value, entry.Comparand ?? default, new(ValueKind.Address, entry.Cell) }
                    )
            )
            .Concat(Early.Select(early => early.Value))
            .Concat(Checks.Select(check => check.Condition))
            .Concat(Window.SelectMany(past => new[] { past.Old, new(ValueKind.Address, Math.Max(0, past.Cell)) }));

    /// <summary>Only for a thread that is part of a state.</summary>
    public Fingerprint Identity()
    {
        Fingerprint whole = known ??= Fingerprint();
        if (Window.IsEmpty || IsFinished)
            return whole;
        foreach (Past past in Window)
            whole = whole.With(past.Cell).With((long)past.Kind + (past.Group is null ? 0 : 8)).With(past.Old);
        return whole;
    }

    public Fingerprint Fingerprint()
    {
        Fingerprint print = default(Fingerprint).With((long)Status);
        foreach ((long cell, AccessKind kind, Value value) in Early)
            print = print.With(cell).With(kind == AccessKind.Read ? value : Value.Unknown);
        foreach ((Value condition, Origin origin) in Checks)
            print = print.With(origin.Span.Start).With(condition, Pending);
        foreach (Frame frame in Frames)
        {
            print = print.With(((long)frame.Code.Number << 32) | (uint)frame.Next);
            foreach (int slot in frame.IsCalling ? frame.Op.LiveInCall : frame.Op.Live)
                print = print.With(frame.Slots[slot], Pending);
        }
        for (int i = 0; i < Pending.Count; i++)
            print = Pending[i]
                .AddTo(print, Pending)
                .With(i > 0 && Pending[i].Group is { } group && group == Pending[i - 1].Group ? 1 : 0);
        return print;
    }
}

enum Status
{
    Ready,

    /// <summary>It needs one of its accesses to take effect, or has ended.</summary>
    Waiting,
    Choosing,
    ChoosingInALoop,

    /// <summary>Its next step is on a lock; see <see cref="AbstractLocks"/>.</summary>
    Locking,

    /// <summary>It goes round a loop that touches nothing racy.</summary>
    Spinning,
}

sealed record Frame(Code Code, Value[] Slots, bool IsAlone)
{
    /// <summary>The operation to run; during a call, that call.</summary>
    public int Next { get; set; }

    public bool IsCalling { get; set; }

    /// <summary>How the call began.</summary>
    public CallStart? Start { get; init; }

    public Op Op => Code.Ops[Next];
}
