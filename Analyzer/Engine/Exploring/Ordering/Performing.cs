using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Makes a pending access take effect on the one shared memory.</summary>
static class Performing
{
    /// <summary>The entries that go together with this one, itself included.</summary>
    public static IEnumerable<int> Together(List<Entry> pending, int index) =>
        pending[index].IsNarrow
            ? Enumerable.Range(0, pending.Count).Where(at => pending[at].Group == pending[index].Group)
            : [index];

    /// <param name="stale">For a load, the position in the window that it reads.</param>
    public static void Perform(this Machine machine, int index, int? stale)
    {
        List<Entry> pending = machine.Thread.Pending;
        object? group = pending[index].IsNarrow ? pending[index].Group : null;
        Past[] since = stale is { } time ? [.. machine.Thread.Window.Skip(time)] : [];
        for (; index >= 0; index = group is null ? -1 : pending.FindIndex(entry => entry.Group == group))
        {
            Past? old = Array.Find(since, past =>
                past.Kind == PastKind.Overwritten && past.Cell == pending[index].Cell
            );
            machine.PerformOne(
                index,
                old is not null
                && Order.Forwarding(pending, index) is null
                && machine.Thread.Window.FindIndex(past => ReferenceEquals(past, old)) is >= 0 and var at
                    ? at
                    : null
            );
        }
        machine.Settle();
    }

    /// <summary>Does what needs no step: fences with nothing left before them, and stores to quiet cells that only waited for their values.</summary>
    public static void Settle(this Machine machine)
    {
        List<Entry> pending = machine.Thread.Pending;
        for (int at = 0; at < pending.Count; at++)
        {
            Entry entry = pending[at];
            if (entry.Fence == BarrierKind.WriteBarrier && (at == 0 || pending[at - 1].Fence is not null))
                pending.RemoveAt(at--);
            else if (
                entry is { Fence: not null, IsReal: true }
                && !Enumerable.Range(0, at).Any(earlier => machine.Model.Keeps(pending, earlier, at))
            )
                machine.PerformOne(at--, null);
            else if (
                entry
                    is {
                        Kind: AccessKind.Write,
                        IsMark: false,
                        Strength: < Strength.Relaxed,
                        IsNarrow: false,
                        Value.IsDeferred: false
                    }
                && machine.Contention.LevelOf(entry.Cell) != Level.Racy
                && !pending.Take(at).Any(entry.WaitsFor)
            )
            {
                pending.RemoveAt(at);
                machine.Mark(entry, at--);
                machine.Apply(entry, null, null);
            }
        }
    }

    /// <summary>Reads and writes the cell, and gives the old value.</summary>
    /// <param name="forwarded">The thread's own store that a load reads.</param>
    public static Value Apply(this Machine machine, Entry access, int? stale, Entry? forwarded)
    {
        Value old = forwarded?.Value
            ?? (stale is { } position ? machine.Thread.Window[position].Old : machine.Peek(access.Cell));
        if (old.Kind == ValueKind.Freed)
            throw new FailureException(
                Rule.Safety,
                access.Value.Kind == ValueKind.Freed
                    ? $"'{access.Origin.Text}' frees memory twice"
                    : $"'{access.Origin.Text}' uses memory that is freed",
                access.Origin.Span
            );
        if (old.Kind == ValueKind.Number)
            old = old with { Bits = Numbers.Fit(old.Bits, access.Type) };
        else if (access.Type is ArrayType && machine.Objects.FieldAt(access.Cell) is { IsGuarded: true })
            machine.Contention.Guard(old.Object);
        if (access.Kind != AccessKind.Write && !machine.Model.KeepsOtherPairs && !machine.Thread.IsAlone)
            old = machine.NoteRead(access, old, stale, forwarded is not null);
        if (Written(access, old) is { } value)
            machine.Write(access.Cell, value, access.IsNarrow ? access.Group : null);
        return old;
    }

    static Value? Written(Entry access, Value old) =>
        access.Kind == AccessKind.Read ? null
        : access.Comparand is { } expected && (old.Kind == ValueKind.Unknown || expected.Kind == ValueKind.Unknown)
            ? throw new FailureException(
                Rule.Unsupported,
                $"RgCheck cannot compare '{access.Origin.Text}' with a value that it does not compute",
                access.Origin.Span
            )
        : access.Comparand?.SameAs(old) == false ? null
        : access.Combine is { } combine ? Numbers.Compute(combine, access.Type, old, access.Value)
        : access.Value;

    static void PerformOne(this Machine machine, int index, int? stale)
    {
        ThreadState thread = machine.Thread;
        List<Entry> pending = thread.Pending;
        Entry entry = pending[index];
        Entry? forwarded = Order.Forwarding(pending, index),
            overtaken = stale is null ? null : thread.Window[thread.Window.ReadTime()].Load;
        List<int> done = [index];
        for (int earlier = index - 1; earlier >= 0; earlier--)
        {
            Entry other = pending[earlier];
            if (other.IsMark && machine.Model.Keeps(pending, earlier, index))
                done.Add(earlier);
            else if (
                other is { IsReal: true, Fence: null }
                && entry.Fence is null
                && (entry.Group is null || other.Group != entry.Group)
                && other != forwarded
            )
                overtaken ??= other;
        }
        foreach (
            long cell in done.Skip(1).Where(at => pending[at].Kind != AccessKind.Read).Select(at => pending[at].Cell)
        )
            machine.Announce(new(PastKind.Forgotten, cell));
        done.ForEach(pending.RemoveAt);

        if (entry.Fence is { } fence)
        {
            machine.Acquire(fence == BarrierKind.ReadBarrier ? thread.Window.ReadTime() : thread.Window.Count);
            return;
        }
        if (machine.Contention.LevelOf(entry.Cell) == Level.Shared)
            machine.LookForRace(entry);
        Value old = machine.Apply(entry, stale, forwarded);
        machine.Log?.Add(new(machine.Me, entry, old, Written(entry, old), overtaken));
        if (entry.IsHoisted)
            machine.Thread.Early = machine.Thread.Early.Add((entry.Cell, entry.Kind, old));
        else if (entry.Result is { } result)
            Deferrals.Resolve(machine.Thread, result, old);
    }

    static void Write(this Machine machine, long cell, Value value, object? group)
    {
        Value old = machine.Peek(cell);
        machine.Poke(cell, value);
        if (machine.Model.KeepsOtherPairs || machine.Thread.IsAlone || machine.Contention.LevelOf(cell) == Level.Local)
            return;
        machine.SetWindow(machine.Thread.Window.Forget(cell, int.MaxValue));
        if (!old.SameAs(value))
            machine.Announce(new(PastKind.Overwritten, cell, old, Group: group));
    }

    /// <summary>Tells the other threads that a cell is overwritten or, as a mark ends, that it could have been until now.</summary>
    public static void Announce(this Machine machine, Past change)
    {
        for (int thread = 1; thread < machine.Threads.Length && !machine.Model.KeepsOtherPairs; thread++)
        {
            ThreadState other = machine.Threads[thread];
            if (thread != machine.Me && machine.Contention.IsWatched(change.Cell, thread) && !machine.WillForget(other))
                machine.Threads[thread] = other with
                {
                    Window = machine.Contention.Remembers(thread)
                        ? other.Window.Add(change)
                        : other.Window.AddToSet(change.Cell),
                };
        }
    }

    // Its next load acquires, and it has none that could be overtaken.
    static bool WillForget(this Machine machine, ThreadState thread) =>
        thread.IsFinished
        || (
            thread.Window.ReadTime() == 0
            && thread.Pending.Count > 0
            && machine.Model.Blocks(thread.Pending[^1])
            && thread.Pending[^1].Fence != BarrierKind.ReadBarrier
            && thread.Pending.Count(entry => entry.Result is not null) <= (thread.Pending[^1].Fence is null ? 1 : 0)
        );

    static Value NoteRead(this Machine machine, Entry load, Value value, int? stale, bool isForwarded)
    {
        (Contention contention, ImmutableList<Past> window, int me) = (
            machine.Contention,
            machine.Thread.Window,
            machine.Me
        );
        (bool acquires, int latest, Level level) = (
            machine.Model.Acquires(load.Kind, load.Strength),
            window.ReadTime(),
            contention.LevelOf(load.Cell)
        );
        if (
            level != Level.Local
            && load.Kind == AccessKind.Read
            && (window.MayOvertake(load) || (level == Level.Racy && !acquires))
        )
            contention.Watch(load.Cell, me);
        if (load.Kind == AccessKind.Update && !acquires)
            window = window.Tick();
        int time =
            load.Kind == AccessKind.Update ? window.Count
            : isForwarded ? window.Floor(load)
            : window.TimeOf(load, stale);
        if (acquires)
        {
            machine.Acquire(time < latest ? time : window.Count);
            return value;
        }
        if (time == 0)
            return latest > 0 && value.Object != 0 && contention.IsWriter(load.Cell, me)
                ? value with
                {
                    Taint = new(Taint.Any, 0),
                }
                : value;
        contention.Remember(me);
        if (machine.Model.KeepsReadsOfOneLocation && !isForwarded)
            window = window.Forget(load.Cell, time);
        bool isReference = value.Object != 0;
        ushort stamp =
            isReference || (machine.Model.TakesCodeAsWritten && load.Type is IntegerType)
                ? machine.Session.Stamp(load.Origin.Span, value.Object)
                : (ushort)0;
        if (stamp != 0)
            window = window.Advance(
                new(PastKind.Reached, -stamp, value.Object == 0 ? default : new(ValueKind.Object, value.Object)),
                time
            );
        machine.SetWindow(window.Advance(new(PastKind.LatestRead, 0, Load: load), time));
        return value with { Taint = isReference ? new(stamp, 0) : new(0, stamp) };
    }

    /// <summary>No later load runs before this time.</summary>
    static void Acquire(this Machine machine, int time)
    {
        ImmutableList<Past> before = machine.Thread.Window;
        if (time == 0)
            return;
        machine.SetWindow(before.Since(time));
        if (before.ReadTime() > 0 && machine.Thread.Window.ReadTime() == 0)
            Deferrals.Change(machine.Thread, value => value with { Taint = Taint.None });
    }

    static void SetWindow(this Machine machine, ImmutableList<Past> window) =>
        machine.Threads[machine.Me] =
            machine.Thread.Window == window ? machine.Thread : machine.Thread with { Window = window };
}
