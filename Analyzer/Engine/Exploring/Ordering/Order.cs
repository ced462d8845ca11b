using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Exploring;

/// <summary>Which of a thread's pending accesses may take effect next. It reads the same rules as the prover.</summary>
static class Order
{
    /// <summary>Whether the thread cannot go on until the entry has taken effect.</summary>
    public static bool Blocks(this MemoryRules model, Entry entry) =>
        entry.IsReal && (entry.Fence is not null || !model.IsWeak || model.Acquires(entry.Kind, entry.Strength));

    public static bool IsEnabled(this MemoryRules model, List<Entry> pending, int later)
    {
        Entry entry = pending[later];
        return entry.IsReal
            && !entry.Value.IsDeferred
            && entry.Comparand is not { IsDeferred: true }
            && Forwarding(pending, later) is not { Value.IsDeferred: true }
            && !model.IsHeldBack(pending, later);
    }

    public static bool IsHeldBack(this MemoryRules model, List<Entry> pending, int later)
    {
        for (int earlier = 0; earlier < later; earlier++)
        {
            if (pending[earlier].IsReal && model.Keeps(pending, earlier, later))
                return true;
        }
        return false;
    }

    /// <summary>The thread's own store that a load would take its value from.</summary>
    public static Entry? Forwarding(List<Entry> pending, int load)
    {
        for (int i = load - 1; i >= 0 && pending[load] is { Kind: AccessKind.Read, Fence: null }; i--)
        {
            if (
                pending[i] is { Kind: AccessKind.Write, IsMark: false, Fence: null } store
                && store.Cell == pending[load].Cell
            )
                return store;
        }
        return null;
    }

    public static bool Keeps(this MemoryRules model, List<Entry> pending, int earlier, int later)
    {
        (Entry a, Entry b) = (pending[earlier], pending[later]);
        if (a.Fence is not null || (a.Group is not null && a.Group == b.Group))
            return false;
        if (b.Fence is { } fence)
            return model.Keeps(a.Kind, fence, AccessKind.Read);
        if (
            model.Keeps(a.Kind, a.Strength, b.Kind, b.Strength)
            || (b.Kind != AccessKind.Read && Publishes(b.Value, a.Cell))
        )
            return true;
        bool ownWriteBetween = false;
        for (int i = earlier + 1; i < later; i++)
        {
            if (pending[i].Fence is { } between && model.Keeps(a.Kind, between, b.Kind))
                return true;
            ownWriteBetween |= pending[i].Kind == AccessKind.Write && pending[i].Cell == b.Cell;
        }
        return a.Cell == b.Cell
            && (
                b.Kind != AccessKind.Read
                || a.Kind == AccessKind.Update
                || (a.Kind == AccessKind.Read && model.KeepsReadsOfOneLocation && !ownWriteBetween)
            );
    }

    public static bool Publishes(Value stored, long cell) =>
        stored.Kind == ValueKind.Object && stored.Object == Objects.OwnerOf(cell);
}
