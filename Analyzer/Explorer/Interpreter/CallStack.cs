using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>An assertion that waits for a load. It compiles to nothing, so the thread does not wait too.</summary>
readonly record struct OpenAssertion(Value Condition, Site Site, Site Blamed);

/// <summary>The frames of a running thread, and the assertions that it has yet to judge.</summary>
sealed class CallStack : IHeldValues
{
    const int Deepest = 400;

    /// <summary>Above the address of every object. Each frame has a stretch of its own.</summary>
    const long FirstAddress = 1L << 47;
    const int FrameBits = 24;

    readonly List<Frame> frames;

    public CallStack(IEnumerable<Frame> start, ImmutableArray<OpenAssertion> assertions)
    {
        frames = [.. start.Select(frame => frame.IsFrozen ? frame : frame.Copy())];
        Assertions = assertions;
        Top = Thaw(frames.Count - 1);
        LowestDepth = Depth;
    }

    public IReadOnlyList<Frame> Frames => frames;
    public int Depth => frames.Count - 1;

    /// <summary>The least that the depth has been in this step.</summary>
    public int LowestDepth { get; private set; }

    public bool IsEmpty => frames.Count == 0;

    /// <summary>The running frame, which may be changed. After the thread's last call has returned, that call's.</summary>
    public Frame Top { get; private set; }

    public ImmutableArray<OpenAssertion> Assertions { get; set; }

    public static Value AddressOf(int depth) =>
        new(FirstAddress + ((long)depth << FrameBits), null, ValueKind.StackAddress);

    /// <summary>The frame that a stack address points into, and the offset there.</summary>
    public (int Depth, int Offset) Locate(long address, int size)
    {
        long depth = (address - FirstAddress) >> FrameBits;
        int offset = (int)(address & ((1 << FrameBits) - 1));
        if (depth < 0 || depth > Depth || offset + size > frames[(int)depth].Slots.Length * Scalars.WordSize)
            throw new FailureException(
                Rule.Safety,
                $"'{FailurePart.Code}' points outside the locals of the calls that are running"
            );

        return ((int)depth, offset);
    }

    /// <summary>The frame, ready to be changed.</summary>
    public Frame Thaw(int depth)
    {
        if (frames[depth].IsFrozen)
            frames[depth] = frames[depth].Copy();

        return frames[depth];
    }

    public void Push(Frame frame)
    {
        if (frames.Count >= Deepest)
            throw new FailureException(
                Rule.Undecided,
                $"calls are nested more than {Deepest} deep at '{FailurePart.Code}'"
            );

        frames.Add(frame);
        Top = frame;
    }

    public void Pop()
    {
        frames.RemoveAt(Depth);
        LowestDepth = Math.Min(LowestDepth, Depth);
        if (!IsEmpty)
            Top = Thaw(Depth);
    }

    public void Change(Func<Value, Value> change)
    {
        for (int depth = 0; depth < frames.Count; depth++)
        {
            if (frames[depth] is { IsFrozen: true, HoldsDeferredOrTainted: false })
                continue;

            foreach (ref Value slot in Thaw(depth).Slots.AsSpan())
            {
                if (Frame.IsDeferredOrTainted(slot))
                    slot = change(slot);
            }
        }

        if (!Assertions.IsEmpty)
            Assertions = [.. Assertions.Select(open => open with { Condition = change(open.Condition) })];
    }

    public Frame[] Freeze()
    {
        for (int depth = 0; depth < frames.Count; depth++)
        {
            if (!frames[depth].IsFrozen)
                frames[depth].Freeze(isCalling: depth < Depth);
        }

        return [.. frames];
    }

    /// <summary>The strongest promise of progress among the calls below a depth.</summary>
    public Promise PromiseBelow(int depth) =>
        frames.Take(depth).Select(frame => frame.Code.Promise).DefaultIfEmpty().Max();
}
