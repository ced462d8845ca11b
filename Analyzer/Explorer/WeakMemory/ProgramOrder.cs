namespace RgCheck.Explorer.WeakMemory;

/// <summary>Which of a thread's pending accesses may take effect next. It reads the same rules as the prover.</summary>
static class ProgramOrder
{
    /// <summary>Whether the thread cannot go on until the access has taken effect.</summary>
    public static bool Blocks(MemoryRules model, PendingAccess access) =>
        access.IsReal && (!access.IsAccess || !model.IsWeak || model.Acquires(access.Kind, access.Strength));

    public static bool IsEnabled(MemoryRules model, ReadOnlySpan<PendingAccess> pending, int position)
    {
        PendingAccess access = pending[position];
        if (!access.IsReal || access.HasDeferredOperand || IsHeldBack(model, pending, position))
            return false;

        // A load that takes only some of its bytes from a store in flight waits for that store.
        return StoreBefore(pending, position) is not { } store
            || (store.Location == access.Location && !store.Value.IsDeferred);
    }

    public static bool IsHeldBack(MemoryRules model, ReadOnlySpan<PendingAccess> pending, int position)
    {
        for (int earlier = 0; earlier < position; earlier++)
        {
            if (pending[earlier].IsReal && Keeps(model, pending, earlier, position))
                return true;
        }

        return false;
    }

    /// <summary>For a load, the thread's own store in flight that it takes its value from.</summary>
    public static PendingAccess? StoreBefore(ReadOnlySpan<PendingAccess> pending, int position)
    {
        PendingAccess load = pending[position];
        if (load.Kind != AccessKind.Read || !load.IsAccess)
            return null;

        for (int earlier = position - 1; earlier >= 0; earlier--)
        {
            if (
                pending[earlier] is { Kind: AccessKind.Write, IsMark: false } store
                && store.Location.Overlaps(load.Location)
            )
                return store;
        }

        return null;
    }

    /// <summary>Whether the model keeps the two in order.</summary>
    public static bool Keeps(MemoryRules model, ReadOnlySpan<PendingAccess> pending, int earlier, int later)
    {
        PendingAccess first = pending[earlier];
        PendingAccess second = pending[later];
        if (!first.IsAccess || (first.Group != 0 && first.Group == second.Group))
            return false;

        if (second.Fence is { } fence)
            return model.Keeps(first.Kind, fence, AccessKind.Read);

        if (model.Keeps(first.Kind, first.Strength, second.Kind, second.Strength) || second.Publishes(first))
            return true;

        bool hasOwnWriteBetween = false;
        foreach (PendingAccess between in pending[(earlier + 1)..later])
        {
            if (between.Fence is { } barrier && model.Keeps(first.Kind, barrier, second.Kind))
                return true;

            hasOwnWriteBetween |= between.Kind == AccessKind.Write && between.Location.Overlaps(second.Location);
        }

        if (!first.Location.Overlaps(second.Location))
            return false;

        if (second.Kind != AccessKind.Read || first.Kind == AccessKind.Update)
            return true;

        return first.Kind == AccessKind.Read && model.KeepsReadsOfOneLocation && !hasOwnWriteBetween;
    }

    /// <summary>Whether an access cannot be made at once even if it is quiet, as later ones may be ordered after an earlier one through it.</summary>
    public static bool MustFollowAny(PendingAccess access, ReadOnlySpan<PendingAccess> earlier)
    {
        foreach (PendingAccess other in earlier)
        {
            if (other.IsReal && (other.Location.Overlaps(access.Location) || access.Publishes(other)))
                return true;
        }

        return false;
    }
}
