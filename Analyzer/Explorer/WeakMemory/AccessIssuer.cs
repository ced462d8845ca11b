namespace RgCheck.Explorer.WeakMemory;

/// <summary>
/// The entry to this folder. A thread <em>issues</em> its accesses in program order. One to a racy location joins the
/// thread's pending list, and takes effect in a later step, in any order that the memory model allows. A pending load
/// gives a deferred value, and the thread goes on until that decides something.
/// <para>
/// Switching threads at every access would give too many executions, and most locations are never used by two threads at
/// once. So any other access is <em>quiet</em>: it is made at once. If threads take turns on its location, it leaves a
/// mark for as long as it could have been in flight. Should another thread's access meet that mark, and one of the two
/// write, the location is racy after all, and the search starts again. This is a form of partial-order reduction.
/// </para>
/// </summary>
sealed class AccessIssuer(ThreadView view, AccessPerformer performer)
{
    const int MostPending = 40;

    /// <summary>A loop that keeps making one store would have no end of them in flight.</summary>
    const int MostRepeats = 2;

    bool hasNewPending = true;

    /// <summary>Whether the thread cannot go on until one of its accesses has taken effect.</summary>
    public bool MustWait()
    {
        if (hasNewPending)
            hasNewPending = IsBlocked();

        return hasNewPending;
    }

    bool IsBlocked()
    {
        int real = 0;
        foreach (PendingAccess access in view.PendingSpan)
        {
            if (ProgramOrder.Blocks(view.Model, access))
                return true;

            real += access.IsReal ? 1 : 0;
        }

        if (real > MostPending)
            throw new FailureException(
                Rule.Undecided,
                $"a thread has more than {MostPending} racy accesses in flight at '{FailurePart.Code}'"
            );

        return false;
    }

    /// <summary>Whether a plain access to the location can go straight to memory, with nothing to note and nothing to wait for.</summary>
    public bool IsDirect(Location location)
    {
        if (view.IsAlone || (location.Name.Shape.Storage == Storage.Constant && !location.IsInAnnex))
            return true;

        return view.Window.IsEmpty && view.Private.Contains(location.Name) && !HasPendingOn(location);
    }

    /// <summary>Gives what it reads, which may be deferred.</summary>
    /// <param name="origin">Asked only if the access becomes a step.</param>
    /// <param name="isTrusted">Whether its order among other threads' accesses is known not to matter.</param>
    public Value Issue(PendingAccess access, Func<AccessOrigin> origin, bool isTrusted = false)
    {
        if (TakeEarly(access) is { } result)
            return result;

        Publish(access.Value);
        // A trusted atomic read still counts as a use: that is how the write before it is found to be a step.
        if (isTrusted && access.IsAtomic)
            NoteUse(access);

        Sharing sharing = isTrusted ? Sharing.None : NoteUse(access);
        if (IsStep(access, sharing))
            return Enqueue(access with { Origin = origin() });

        if (sharing != Sharing.None)
            performer.LeaveMark(access, view.Pending.Count);

        if (sharing != Sharing.None && access.Kind == AccessKind.Read && view.Window.MayBeStale(access))
            view.Knowledge.UsageOf(access.Location).NoteRace(access.Location.Mask);

        Value old = performer.Apply(access, sharing, stale: null, forwarded: null);
        if (access.Kind == AccessKind.Update && IsFullFence(access))
            Fence(BarrierKind.FullFence);

        return old;
    }

    /// <summary>
    /// For what a model keeps in an annex and only ever writes under its own lock, or reads to ask whether this thread
    /// holds that lock. The read sees the thread's own store in flight.
    /// </summary>
    public Value ReadUnchecked(Location location, Scalar scalar)
    {
        for (int at = view.Pending.Count - 1; at >= 0; at--)
        {
            if (view.Pending[at] is { Kind: AccessKind.Write, IsMark: false } store && store.Location == location)
                return store.Value;
        }

        return view.Memory.Read(location, scalar);
    }

    /// <summary>Notes that other threads may come by the value.</summary>
    public void Publish(Value stored)
    {
        if (stored.Object is not { } name || !view.Private.Remove(name))
            return;

        if (stored.Kind != ValueKind.Object && !view.IsAlone)
            view.Knowledge.Learn(Fact.EscapesByPointer, name);
    }

    public void Fence(BarrierKind kind)
    {
        MemoryRules model = view.Model;
        if (kind == BarrierKind.WriteBarrier && model.WriteBarrierHoldsReads)
            kind = BarrierKind.FullFence;

        if (view.IsAlone || !model.IsWeak || (model.KeepsOtherPairs && kind != BarrierKind.FullFence))
            return;

        Add(PendingAccess.Barrier(kind));
        performer.Settle();
    }

    public void FenceAllThreads()
    {
        if (view.IsAlone || !view.Model.IsWeak)
            return;

        view.Knowledge.Learn(Fact.FencesAllThreads, null);
        Add(PendingAccess.Barrier(BarrierKind.FullFence) with { IsProcessWide = true });
    }

    /// <summary>A full fence under every model, as before a thread starts another or ends. True if nothing is left to wait for.</summary>
    public bool Drain()
    {
        Add(PendingAccess.Barrier(BarrierKind.FullFence));
        performer.Settle();
        return !MustWait();
    }

    /// <summary>A number for the fields of one copy of a struct.</summary>
    public int NewGroup() => LowestUnused(access => access.Group);

    void Add(PendingAccess access)
    {
        view.Pending.Add(access);
        hasNewPending = true;
    }

    bool IsFullFence(PendingAccess update) =>
        view.Model.Acquires(update.Kind, update.Strength) && view.Model.Releases(update.Kind, update.Strength);

    bool HasPendingOn(Location location)
    {
        foreach (PendingAccess access in view.PendingSpan)
        {
            if (access.Location.Name == location.Name)
                return true;
        }

        return false;
    }

    Value? TakeEarly(PendingAccess access)
    {
        foreach (EarlyAccess early in view.Early)
        {
            if (early.Location != access.Location || early.Kind != access.Kind)
                continue;

            view.Early = view.Early.Remove(early);
            return early.Result;
        }

        return null;
    }

    Sharing NoteUse(PendingAccess access)
    {
        if (view.IsAlone || view.Private.Contains(access.Location.Name))
            return Sharing.None;

        CellUsage usage = view.Knowledge.UsageOf(access.Location);
        usage.NoteUse(access.Location.Mask, view.Thread, access.Kind != AccessKind.Read, access.IsAtomic);
        // The earlier threads of this name are other users too. The thread that made them all stands in for them.
        if (view.HasReusedName && !IsThreadsOwn(access.Location.Name))
            usage.NoteUse(access.Location.Mask, view.Thread.Creator!, writes: false, isAtomic: false);

        return usage.SharingOf(access.Location.Mask);
    }

    /// <summary>Its thread statics and its <c>Thread</c> object end with it.</summary>
    bool IsThreadsOwn(ObjectName name) =>
        name.Creator == view.Thread
        && (name.Shape.Storage == Storage.ThreadStatics || name.Type?.TemplateName == "System.Threading.Thread");

    bool IsStep(PendingAccess access, Sharing sharing)
    {
        if (
            sharing == Sharing.Racy
            || access.HasDeferredOperand
            || ProgramOrder.MustFollowAny(access, view.PendingSpan)
        )
            return true;

        // No other thread sees this store, but a later update of its location would pass its order on.
        if (access.IsAtomic && access.Kind != AccessKind.Read && view.Pending.Exists(static earlier => !earlier.IsMark))
            return true;

        return access.MayBlock && access.IsBlockedBy(view.Memory.Read(access.Location.Cell));
    }

    Value Enqueue(PendingAccess access)
    {
        if (access.Kind != AccessKind.Write)
        {
            int ticket = LowestUnused(other => other.Ticket);
            Add(access with { Ticket = ticket });
            return Value.Loading(ticket);
        }

        if (!IsRepeatedTooOften(access))
            Add(access);

        return default;
    }

    bool IsRepeatedTooOften(PendingAccess store)
    {
        int repeats = 0;
        for (int at = view.Pending.Count - 1; at >= 0 && repeats < MostRepeats; at--)
        {
            PendingAccess earlier = view.Pending[at];
            if (earlier.IsMark)
                continue;

            if (earlier.Site != store.Site || earlier.Location != store.Location || !earlier.Value.SameAs(store.Value))
                return false;

            repeats++;
        }

        return repeats == MostRepeats;
    }

    int LowestUnused(Func<PendingAccess, int> numberOf)
    {
        int number = 1;
        while (view.Pending.Exists(access => numberOf(access) == number))
            number++;

        return number;
    }
}
