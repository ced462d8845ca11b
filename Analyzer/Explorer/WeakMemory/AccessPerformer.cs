namespace RgCheck.Explorer.WeakMemory;

/// <summary>Makes a thread's accesses take effect on the one shared memory.</summary>
sealed class AccessPerformer(ThreadView view)
{
    readonly LoadTimes times = new(view);

    /// <summary>The step of one pending access or fence.</summary>
    /// <param name="stale">For a load, the position in the window that it reads; null for the current value.</param>
    public void Perform(int position, int? stale)
    {
        PerformOne(position, stale);
        Settle();
    }

    /// <summary>Does what needs no step: fences with nothing left before them, and quiet stores that only waited for another access.</summary>
    public void Settle()
    {
        int position = 0;
        while (position < view.Pending.Count)
        {
            if (!TrySettle(position))
                position++;
        }
    }

    /// <summary>Has a quiet access checked against what other threads have in flight, and leaves a mark for theirs.</summary>
    public void LeaveMark(PendingAccess access, int position)
    {
        var mark = new PendingAccess(access.Kind, access.Strength, access.Location, access.Scalar) { IsMark = true };
        view.Effects.RaceChecks.Add(mark);
        bool isLast = position == view.Pending.Count;
        view.Pending.Insert(position, mark);
        for (int at = position - 1; at >= 0 && isLast; at--)
        {
            if (view.Pending[at] is { IsMark: true } old && old.Kind == mark.Kind && old.Location == mark.Location)
                view.Pending.RemoveAt(at);
        }
    }

    /// <summary>Reads and writes the location, and gives the old value.</summary>
    /// <param name="forwarded">The thread's own store that a load reads.</param>
    public Value Apply(PendingAccess access, Sharing sharing, int? stale, PendingAccess? forwarded)
    {
        Value old = Read(access, stale, forwarded);
        if (old.Kind == ValueKind.Freed)
        {
            string what = access.Value.Kind == ValueKind.Freed ? "frees memory twice" : "uses memory that is freed";
            throw new FailureException(Rule.Safety, $"'{FailurePart.Code}' {what}", access.Origin?.Place);
        }

        if (access.Kind != AccessKind.Write && view.NeedsWindows)
            old = times.NoteLoad(access, sharing, old, stale, isForwarded: forwarded is not null);

        if (Written(access, old) is { } value)
            Write(access.Location, sharing, value);

        return old;
    }

    static bool IsUsers(PendingAccess access) => access.Origin?.Place.Site.Owner == CodeOwner.User;

    /// <summary>Null if it writes nothing.</summary>
    static Value? Written(PendingAccess access, Value old)
    {
        if (access.Kind == AccessKind.Read || (access.Comparand is { } expected && !Arithmetic.AreEqual(old, expected)))
            return null;

        return access.Combine is { } operation ? Arithmetic.Compute(operation, old, access.Value) : access.Value;
    }

    Value Read(PendingAccess access, int? stale, PendingAccess? forwarded)
    {
        int offset = access.Location.OffsetInWord;
        if (forwarded is not null)
            return Words.Extract(
                Words.Insert(default, offset, access.Location.Size, forwarded.Value),
                offset,
                access.Scalar
            );

        if (stale is { } position)
            return Words.Extract(view.Window.Items[position].OldWord, offset, access.Scalar);

        // A store needs the old value only to see that the memory is freed, and asking less lets its step be reused.
        bool isBlind = access.Kind == AccessKind.Write && !access.Location.Name.Shape.CanBeFreed;
        return isBlind ? default : view.Memory.Read(access.Location, access.Scalar);
    }

    void Write(Location location, Sharing sharing, Value value)
    {
        if (!view.NeedsWindows)
        {
            view.Memory.Write(location, value);
            return;
        }

        view.Window = view.Window.AfterOwnStore(location, value);
        Value before = sharing == Sharing.None ? default : view.Memory.Read(location.Cell);
        view.Memory.Write(location, value);
        if (sharing != Sharing.None && !before.SameAs(view.Memory.Read(location.Cell)))
            view.Effects.Changes.Add(new(PastKind.Overwritten, location, before));
    }

    /// <summary>Whether the item left the list.</summary>
    bool TrySettle(int position)
    {
        PendingAccess item = view.Pending[position];
        if (item.Fence == BarrierKind.WriteBarrier)
        {
            bool ordersNothing = position == 0 || !view.Pending[position - 1].IsAccess;
            if (ordersNothing)
                view.Pending.RemoveAt(position);

            return ordersNothing;
        }

        if (item.IsAccess)
            return TrySettleStore(position);

        if (item.IsProcessWide || FollowsAnything(position))
            return false;

        PerformOne(position, null);
        return true;
    }

    bool FollowsAnything(int position)
    {
        for (int earlier = 0; earlier < position; earlier++)
        {
            if (ProgramOrder.Keeps(view.Model, view.PendingSpan, earlier, position))
                return true;
        }

        return false;
    }

    bool TrySettleStore(int position)
    {
        PendingAccess store = view.Pending[position];
        if (store is not { Kind: AccessKind.Write, IsMark: false, IsAtomic: false, HasDeferredOperand: false })
            return false;

        Sharing sharing = view.Knowledge.SharingOf(store.Location);
        if (sharing == Sharing.Racy || ProgramOrder.MustFollowAny(store, view.PendingSpan[..position]))
            return false;

        view.Pending.RemoveAt(position);
        Apply(store, sharing, stale: null, forwarded: null);
        if (sharing != Sharing.None)
            LeaveMark(store, position);

        return true;
    }

    void PerformOne(int position, int? stale)
    {
        PendingAccess access = view.Pending[position];
        PendingAccess? forwarded = ProgramOrder.StoreBefore(view.PendingSpan, position);
        PendingAccess? overtaken = stale is null ? null : view.Window.Items[view.Window.ReadTime].Load;
        PendingAccess? passed = NoteOvertaken(position, forwarded);
        RemoveWithEndedMarks(position);
        if (access.Fence is { } fence)
        {
            times.Acquire(fence == BarrierKind.ReadBarrier ? view.Window.ReadTime : view.Window.Now);
            view.Effects.FencesAllThreads |= access.IsProcessWide;
            return;
        }

        Sharing sharing = view.Knowledge.SharingOf(access.Location);
        if (sharing == Sharing.InTurn)
            view.Effects.RaceChecks.Add(access);

        Value old = Apply(access, sharing, stale, forwarded);
        view.Observer?.Invoke(new(access, old, Written(access, old), overtaken ?? passed));
        if (access.IsHoisted)
            view.Early = view.Early.Add(new(access.Kind, access.Location, old));
        else if (access.Ticket != 0)
            Resolve(access.Ticket, old);
    }

    /// <summary>Gives the nearest earlier access that this one overtakes, and the user's own before any other.</summary>
    PendingAccess? NoteOvertaken(int position, PendingAccess? forwarded)
    {
        PendingAccess access = view.Pending[position];
        PendingAccess? nearest = null;
        for (int earlier = position - 1; earlier >= 0 && access.IsAccess; earlier--)
        {
            PendingAccess other = view.Pending[earlier];
            if (!other.IsReal || !other.IsAccess || (access.Group != 0 && other.Group == access.Group))
                continue;

            // A process-wide fence undoes reordering by the processor, but not by the compiler.
            bool compilerKeepsOrder = view.Model.TakesCodeAsWritten || (other.IsAtomic && access.IsAtomic);
            if (compilerKeepsOrder && view.Knowledge.Knows(Fact.FencesAllThreads, null))
                view.Pending[earlier] = other with { IsOvertaken = true };

            // Reading one's own pending store is not a reordering to show in a trace.
            if (!ReferenceEquals(other, forwarded) && (nearest is null || (IsUsers(other) && !IsUsers(nearest))))
                nearest = other;
        }

        return nearest;
    }

    /// <summary>A quiet access can no longer be in flight once something that stays after it has taken effect.</summary>
    void RemoveWithEndedMarks(int position)
    {
        List<int> ended = [position];
        for (int earlier = position - 1; earlier >= 0; earlier--)
        {
            PendingAccess mark = view.Pending[earlier];
            if (!mark.IsMark || !ProgramOrder.Keeps(view.Model, view.PendingSpan, earlier, position))
                continue;

            ended.Add(earlier);

            // The store could have taken effect as late as now.
            if (mark.Kind != AccessKind.Read && view.NeedsWindows)
                view.Effects.Changes.Add(new(PastKind.Forgotten, mark.Location));
        }

        ended.ForEach(view.Pending.RemoveAt);
    }

    void Resolve(int ticket, Value result)
    {
        Value Resolved(Value value) => Arithmetic.Resolve(value, ticket, result);

        view.Held.Change(Resolved);
        for (int at = 0; at < view.Pending.Count; at++)
        {
            PendingAccess waiting = view.Pending[at];
            if (!waiting.HasDeferredOperand)
                continue;

            Value? comparand = waiting.Comparand is { } expected ? Resolved(expected) : null;
            view.Pending[at] = waiting with { Value = Resolved(waiting.Value), Comparand = comparand };
        }
    }
}
