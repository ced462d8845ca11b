using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// The page allocator of CertiKOS (Figure 8), with a quota for each thread. A page that it gives out was not in use in
/// that very step, so none is given out twice. Whoever frees a page may take another in its place.
/// </summary>
[Verified, StarvationFree]
[Invariant("ForAll(t => Implies(0 <= t && t < Threads, Quota[t] == quotas[t]))")]
public sealed partial class PageAllocator
{
    public const int None = -1;

    [LockInvariant("ForAll(page => Used.Contains(page) == (0 <= page && page < Pages && used[page]))")]
    readonly TicketLock gate = new();

    [GuardedBy(nameof(gate))]
    readonly bool[] used;

    [GuardedBy("t => t == Me")]
    readonly long[] quotas;

    [Ensures("Pages == pages && Threads == threads && ForAll(page => !Used.Contains(page))")]
    public PageAllocator(int pages, int threads, int quota)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(pages);
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        (used, quotas) = (new bool[pages], new long[threads]);
        Pages = pages;
        Threads = threads;
        for (int i = 0; i < threads; i++)
        {
            Invariant(ForAll(t => Implies(0 <= t && t < i, Quota[t] == quotas[t])));
            quotas[i] = quota;
            Ghost(Quota = Quota.With(i, quota));
        }
    }

    [Ghost]
    public int Pages { get; }

    [Ghost]
    public int Threads { get; }

    [Ghost, GuardedBy(nameof(gate))]
    public Set<int> Used { get; private set; }

    [Ghost, GuardedBy(nameof(gate))]
    public Map<int, long> Quota { get; private set; }

    /// <summary>Gives a page, or <see cref="None"/> if the thread's quota is spent or every page is in use.</summary>
    [Requires("thread == Me && Me < Threads")]
    [Atomic(
        """
            Result<int>() is var page && page == None
                ? Used == Old(Used) && Quota == Old(Quota) && (Old(Quota)[Me] < 1 || ForAll(p => Implies(0 <= p && p < Old(Pages), Old(Used).Contains(p))))
                : 0 <= page && page < Old(Pages) && !Old(Used).Contains(page) && Used == Old(Used).Add(page)
                    && Old(Quota)[Me] >= 1 && Quota == Old(Quota).With(Me, Old(Quota)[Me] - 1)
            """
    )]
    public int Allocate(int thread)
    {
        if (quotas[thread] < 1)
            return None;
        gate.Enter();
        Bound(gate, used.Length + 3L);
        int i = 0;
        int found = None;
        while (found == None && i < used.Length)
        {
            Invariant(
                found == None
                    ? ForAll(p => Implies(0 <= p && p < i, used[p]))
                    : 0 <= found && found < used.Length && !used[found]
            );
            if (!used[i])
                found = i;
            i++;
        }
        if (found != None)
        {
            used[found] = true;
            quotas[thread]--;
            Ghost(Used = Used.Add(found));
            Ghost(Quota = Quota.With(Me, Quota[Me] - 1));
        }
        gate.Exit();
        return found;
    }

    /// <summary>Takes a page back, and tells whether it was in use.</summary>
    [Requires("thread == Me && Me < Threads")]
    [Atomic(
        "Result<bool>() == Old(Used).Contains(page) && Quota == (Result<bool>() ? Old(Quota).With(Me, Old(Quota)[Me] + 1) : Old(Quota))"
    )]
    [Atomic("Used == Old(Used).Remove(page)")]
    public bool Free(int thread, int page)
    {
        gate.Enter();
        bool wasUsed = 0 <= page && page < used.Length && used[page];
        if (wasUsed)
        {
            used[page] = false;
            quotas[thread]++;
            Ghost(Used = Used.Remove(page));
            Ghost(Quota = Quota.With(Me, Quota[Me] + 1));
        }
        gate.Exit();
        return wasUsed;
    }
}
