using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>A thread issues accesses in program order. One to a racy cell joins its pending list, and takes effect in a later step.</summary>
static class Issuing
{
    const int MostRepeats = 2;

    public static Value Load(this Machine machine, Value address, DataType type, Strength strength) =>
        machine.Access(address, type, AccessKind.Read, strength, default);

    public static void Store(this Machine machine, Value address, DataType type, Strength strength, Value value) =>
        machine.Access(address, type, AccessKind.Write, strength, value);

    public static Value Access(
        this Machine machine,
        Value address,
        DataType type,
        AccessKind kind,
        Strength strength,
        Value value,
        Value? comparand = null,
        Binary? combine = null
    )
    {
        int width = machine.Objects.Width(type);
        if (address.Kind == ValueKind.Stack)
            return machine.AccessLocal(address, width, kind, strength, value, comparand, combine, type);
        if (address.Kind != ValueKind.Address)
            throw address.IsNull
                ? new ThrownException("goes through null")
                : new FailureException(Rule.Unsupported, "RgCheck cannot tell what this address refers to");
        if (!machine.Objects.Holds(address.Bits, width))
            throw new FailureException(Rule.Safety, $"'{machine.Origin.Text}' is out of bounds");
        if (machine.Mode != Mode.Real)
            return machine.AccessAsGhost(address.Bits, width, kind, value);
        var access = new Entry(kind, strength, address.Bits, machine.Origin)
        {
            Value = value,
            Comparand = comparand,
            Combine = combine,
            Type = type,
            Taint = address.Taint,
        };
        if (width == 1)
            return machine.Issue(access, machine.IsStep(access));
        access = access with { Group = new(), IsNarrow = machine.Objects.IsNarrow((StructType)type) };
        Entry[] cells =
        [
            .. machine
                .Objects.CellTypes((StructType)type)
                .Select(
                    (part, i) =>
                        access with
                        {
                            Cell = access.Cell + i,
                            Type = part,
                            Value = kind == AccessKind.Read ? default : value.Cells[i],
                        }
                ),
        ];
        bool[] steps = [.. cells.Select(machine.IsStep)];
        return Value.Of([
            .. cells.Select((cell, i) => machine.Issue(cell, steps[i] || (access.IsNarrow && steps.Contains(true)))),
        ]);
    }

    public static void Fence(this Machine machine, BarrierKind kind)
    {
        MemoryRules model = machine.Model;
        if (kind == BarrierKind.WriteBarrier && model.WriteBarrierHoldsReads)
            kind = BarrierKind.FullFence;
        if (machine.Thread.IsAlone || !model.IsWeak || (model.KeepsOtherPairs && kind != BarrierKind.FullFence))
            return;
        machine.Thread.Pending.Add(new(AccessKind.Read, Strength.Plain, 0, machine.Origin) { Fence = kind });
        machine.Settle();
    }

    /// <summary>Notes a race if another thread has a conflicting access in flight, and leaves a mark for them to find.</summary>
    public static void Mark(this Machine machine, Entry access, int? position = null)
    {
        if (machine.Contention.LevelOf(access.Cell) == Level.Local)
            return;
        machine.LookForRace(access);
        List<Entry> pending = machine.Thread.Pending;
        if (position is null)
            pending.RemoveAll(old => old.IsMark && old.Cell == access.Cell && old.Kind == access.Kind);
        pending.Insert(
            position ?? pending.Count,
            new(access.Kind, access.Strength, access.Cell, access.Origin) { IsMark = true }
        );
    }

    public static void LookForRace(this Machine machine, Entry access)
    {
        for (int thread = 0; thread < machine.Threads.Length; thread++)
        {
            foreach (Entry other in machine.Threads[thread].Pending)
            {
                if (thread != machine.Me && access.ConflictsWith(other))
                    machine.Contention.NoteRace(access.Cell);
            }
        }
    }

    static bool IsStep(this Machine machine, Entry access)
    {
        ThreadState thread = machine.Thread;
        if (!machine.Session.Client.IsShared(machine, access) || thread.IsAlone)
            return false;
        bool ordered = access.Strength >= Strength.Relaxed;
        Level level = machine.Contention.Note(access.Cell, machine.Me, access.Kind != AccessKind.Read, ordered);
        return level == Level.Racy
            || access.Value.IsDeferred
            || (ordered && (thread.Pending.Count > 0 || !thread.Window.IsEmpty))
            || thread.Pending.Exists(access.WaitsFor);
    }

    static Value Issue(this Machine machine, Entry access, bool isStep)
    {
        List<Entry> pending = machine.Thread.Pending;
        foreach ((long Cell, AccessKind Kind, Value Value) early in machine.Thread.Early)
        {
            if (early.Cell != access.Cell || early.Kind != access.Kind)
                continue;
            machine.Thread.Early = machine.Thread.Early.Remove(early);
            return early.Value;
        }
        if (!isStep)
        {
            if (!machine.Thread.IsAlone && machine.Session.Client.IsShared(machine, access))
                machine.Mark(access);
            if (access.Kind == AccessKind.Read && machine.Thread.Window.MayOvertake(access, access.Cell))
                machine.Contention.NoteRace(access.Cell);
            return machine.Apply(access, null, null);
        }
        // A loop that keeps making one store would have no end of them in flight.
        if (
            access is { Kind: AccessKind.Write, Group: null, Value.IsDeferred: false }
            && pending.Count >= MostRepeats
            && Enumerable
                .Reverse(pending)
                .Where(earlier => !earlier.IsMark)
                .TakeWhile(earlier =>
                    (earlier.Kind, earlier.Cell, earlier.Origin) == (access.Kind, access.Cell, access.Origin)
                    && earlier.Value.SameAs(access.Value)
                )
                .Count() >= MostRepeats
        )
        {
            return default;
        }
        pending.Add(access = access.Kind == AccessKind.Write ? access : access with { Result = new() });
        return access.Result is null ? default : new(ValueKind.Deferred, 0, access.Result);
    }

    static Value AccessLocal(
        this Machine machine,
        Value address,
        int width,
        AccessKind kind,
        Strength strength,
        Value value,
        Value? comparand,
        Binary? combine,
        DataType type
    )
    {
        (Value[] slots, int slot, int offset) = (
            machine.Thread.Frames[(int)(address.Bits >> 40)].Slots,
            (int)(address.Bits >> 20) & 0xFFFFF,
            (int)address.Bits & 0xFFFFF
        );
        Value whole = slots[slot];
        if (offset + width > whole.Cells.Length)
            throw new FailureException(Rule.Safety, $"'{machine.Origin.Text}' is out of bounds");
        Value old = whole.Kind == ValueKind.Struct ? whole.Slice(offset, width) : whole;
        if (kind != AccessKind.Read && comparand?.SameAs(old) != false)
            slots[slot] = whole.With(offset, combine is null ? value : Numbers.Compute(combine, type, old, value));
        if (kind == AccessKind.Update && strength == Strength.Volatile)
            machine.Fence(BarrierKind.FullFence);
        return old.Kind == ValueKind.Number ? old with { Bits = Numbers.Fit(old.Bits, type) } : old;
    }
}
