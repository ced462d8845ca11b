using System.Collections;
using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>One call. Once it is frozen, it is part of a state and never changes; a step that needs to change it makes a copy.</summary>
sealed class Frame(Code code, Value[] slots)
{
    public Code Code { get; } = code;
    public Value[] Slots { get; private set; } = slots;

    /// <summary>The op to run; during a call, that call.</summary>
    public int Next { get; set; }

    public Op Op => Code.Ops[Next];

    /// <summary>Of the calls that led here, the one to blame: see <see cref="CodePlace.Blamed"/>.</summary>
    public Site? Caller { get; init; }

    /// <summary>
    /// If it is part of an async method that has resumed: the thread that called that method. Its objects are named for
    /// that thread, so that executions which differ only in who ran a continuation come to the same state.
    /// </summary>
    public ObjectName? WorksFor { get; set; }

    /// <summary>If it runs an exception filter, on a copy of the slots of the frame that the filter belongs to.</summary>
    public (int Depth, Region Region)? FilterOf { get; init; }

    /// <summary>If it only makes and throws one of the runtime's exceptions: what the code did.</summary>
    public string? Fault { get; init; }

    /// <summary>Whether it evaluates an assertion of the code under test, or is called from one.</summary>
    public bool IsAsserting { get; set; }

    /// <summary>Whether it has followed the likely value of a clock, so that its result is uncertain too.</summary>
    public bool HasGuessed { get; set; }

    /// <summary>The running statement, if a fix adds a fence after it.</summary>
    public Site? OwesFenceFor { get; set; }

    /// <summary>The blocks of stack memory that end with it.</summary>
    public ImmutableArray<ObjectName> Blocks { get; set; } = [];

    public bool IsFrozen { get; private set; }

    /// <summary>This and the next two are known once it is frozen.</summary>
    public Fingerprint Print { get; private set; }

    public ObjectName[] Objects { get; private set; } = [];

    public bool HoldsDeferredOrTainted { get; private set; }

    public static bool IsDeferredOrTainted(Value value) =>
        !value.Taint.IsNone || value.Kind is ValueKind.Loading or ValueKind.Computing or ValueKind.Parts;

    /// <summary>Of the running op and the calls that led to it, the one to blame.</summary>
    public Site Blamed() => Caller is not null && Caller.Owner < Op.Site.Owner ? Caller : Op.Site;

    public Frame Copy()
    {
        var copy = (Frame)MemberwiseClone();
        copy.Slots = Slots.AsSpan().ToArray();
        copy.IsFrozen = false;
        return copy;
    }

    /// <summary>Clears the slots that no longer matter, and takes the fingerprint.</summary>
    public void Freeze(bool isCalling)
    {
        BitArray live = isCalling ? Code.Liveness.During(Next) : Code.Liveness.Before(Next);
        int flags =
            (IsAsserting ? 1 : 0) | (HasGuessed ? 2 : 0) | (FilterOf is { } filter ? (filter.Depth + 1) << 2 : 0);
        Fingerprint print = default(Fingerprint)
            .With(Code.Id, Next)
            .With(flags, OwesFenceFor?.Id ?? 0)
            .With(WorksFor?.Id ?? 0);
        List<ObjectName> objects = [.. Blocks];
        foreach (ObjectName block in Blocks)
            print = print.With(block.Id);

        HoldsDeferredOrTainted = false;
        for (int slot = 0; slot < Slots.Length; slot++)
        {
            if (!live[slot])
            {
                Slots[slot] = default;
                continue;
            }

            print = print.With(Slots[slot]);
            Slots[slot].AddObjectsTo(objects);
            HoldsDeferredOrTainted |= IsDeferredOrTainted(Slots[slot]);
        }

        Print = print;
        Objects = [.. objects];
        IsFrozen = true;
    }
}
