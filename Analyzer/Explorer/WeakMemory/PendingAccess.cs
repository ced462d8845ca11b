namespace RgCheck.Explorer.WeakMemory;

/// <summary>Where an access was issued. There is one object for each time, so a trace can tell two accesses apart.</summary>
sealed class AccessOrigin(CodePlace place)
{
    public CodePlace Place => place;
}

/// <summary>What an access of a model means to the user, and what it waits for.</summary>
enum AccessRole : byte
{
    Ordinary,

    /// <summary>An update that waits until its location is zero.</summary>
    TakesLock,

    /// <summary>A compare-and-swap that takes a lock if it is free.</summary>
    TriesLock,
    ReleasesLock,

    /// <summary>A load that waits until its location has one of the bits of its value.</summary>
    WaitsForBits,
}

/// <summary>An access or a fence that a thread has issued, and that has not taken effect.</summary>
sealed record PendingAccess(AccessKind Kind, Strength Strength, Location Location, Scalar Scalar)
{
    /// <summary>What it writes, or combines with the old value.</summary>
    public Value Value { get; init; }

    /// <summary>For a compare-and-swap, what the location must hold.</summary>
    public Value? Comparand { get; init; }

    /// <summary>For an update such as an atomic addition.</summary>
    public Operation? Combine { get; init; }

    public AccessRole Role { get; init; }

    /// <summary>That of its address.</summary>
    public Taint Taint { get; init; }

    /// <summary>Stands for what it reads until that is known; 0 if nothing waits for that.</summary>
    public int Ticket { get; init; }

    /// <summary>The same for the fields of one copy of a struct, which take effect in any order; else 0.</summary>
    public int Group { get; init; }

    /// <summary>The instruction that issued it, for a stamp.</summary>
    public int Site { get; init; }

    /// <summary>No part of a state: of two threads that differ only in this, one stands for both.</summary>
    public AccessOrigin? Origin { get; init; }

    public BarrierKind? Fence { get; init; }
    public bool IsProcessWide { get; init; }

    /// <summary>
    /// The access was made at once, because its location is not known to be racy. This mark of it stays for as long as
    /// it could have been in flight, so that another thread's access shows the race.
    /// </summary>
    public bool IsMark { get; init; }

    /// <summary>Whether the processor has run a later access first. A process-wide fence has to wait for this one then.</summary>
    public bool IsOvertaken { get; init; }

    /// <summary>Whether a compiler has moved it above the branch at which the thread waits.</summary>
    public bool IsHoisted { get; init; }

    /// <summary>Whether it is still to take effect. A write barrier only stands between others.</summary>
    public bool IsReal => !IsMark && Fence != BarrierKind.WriteBarrier;

    public bool IsAccess => Fence is null;

    /// <summary>Whether it is volatile, interlocked or made through <c>Atomic</c>.</summary>
    public bool IsAtomic => Strength >= Strength.Relaxed;

    public bool MayBlock => Role is AccessRole.TakesLock or AccessRole.WaitsForBits;

    public bool HasDeferredOperand => Value.IsDeferred || Comparand is { IsDeferred: true };

    public static PendingAccess Barrier(BarrierKind kind) =>
        new(AccessKind.Read, Strength.Plain, default, Scalar.None) { Fence = kind };

    /// <summary>Whether it has to wait while its location holds this word.</summary>
    public bool IsBlockedBy(Value word)
    {
        long current = Words.Extract(word, Location.OffsetInWord, Scalar).Bits;
        return Role == AccessRole.TakesLock
            ? current != 0
            : Role == AccessRole.WaitsForBits && (current & Value.Bits) == 0;
    }

    public bool ConflictsWith(PendingAccess other) =>
        Location.Overlaps(other.Location) && (Kind != AccessKind.Read || other.Kind != AccessKind.Read);

    /// <summary>Storing a reference stays after the accesses to that object's own fields.</summary>
    public bool Publishes(PendingAccess earlier) =>
        Kind != AccessKind.Read && Value.Kind == ValueKind.Object && Value.Detail == earlier.Location.Name;

    public Fingerprint AddTo(Fingerprint print)
    {
        int kind =
            (int)Kind | ((int)Strength << 2) | ((int)Scalar << 6) | ((int)Role << 10) | (((int?)Fence ?? 15) << 14);
        int flags = (IsMark ? 1 : 0) | (IsOvertaken ? 2 : 0) | (IsProcessWide ? 4 : 0) | (IsHoisted ? 8 : 0);
        print = print.With(Location).With(kind, flags | (Ticket << 4) | (Group << 16));
        if (IsMark)
            return print;

        print = print.With(Taint.Bits).With(Combine?.Code ?? -1, Site).With(Value);
        return Comparand is { } expected ? print.With(expected) : print;
    }
}
