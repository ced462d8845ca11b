namespace RgCheck.Logic.Memory;

/// <summary>A memory model, as the pairs of one thread's accesses that it keeps in order. There is one shared memory.</summary>
/// <param name="KeepsWriteBeforeRead">Whether a plain write stays before a later plain read.</param>
/// <param name="KeepsOtherPairs">Whether every other pair of plain accesses stays in order.</param>
/// <param name="KeepsReadsOfOneLocation">Whether two plain reads of one location, with no own write between, stay in order.</param>
/// <param name="WriteBarrierHoldsReads">Whether a read after a write barrier stays after all that precedes the barrier.</param>
/// <param name="TakesCodeAsWritten">Whether every dependency counts, or only one that no compiler can remove.</param>
public sealed record MemoryRules(
    string Name,
    bool KeepsWriteBeforeRead,
    bool KeepsOtherPairs,
    bool KeepsReadsOfOneLocation,
    bool WriteBarrierHoldsReads,
    bool TakesCodeAsWritten
)
{
    public static MemoryRules Sequential { get; } = new(nameof(Sequential), true, true, true, true, true);

    public static MemoryRules X86Tso { get; } = new(nameof(X86Tso), false, true, true, false, true);

    public static MemoryRules Arm64 { get; } = new(nameof(Arm64), false, false, true, true, true);

    public static MemoryRules DotNet { get; } = new(nameof(DotNet), false, false, false, false, false);

    /// <summary>Weakest first.</summary>
    public static ImmutableArray<MemoryRules> All { get; } = [DotNet, Arm64, X86Tso, Sequential];

    /// <summary>Whether what is proved under this model holds under the other. A write barrier holds reads back on Arm, but not on x86.</summary>
    public bool Covers(MemoryRules other) => this == other || this == DotNet || other == Sequential;

    public bool IsWeak => !KeepsWriteBeforeRead;

    /// <summary>Whether the two accesses stay in order by what they are, whatever lies between them.</summary>
    public bool Keeps(AccessKind earlier, Strength first, AccessKind later, Strength second) =>
        Acquires(earlier, first)
        || Releases(later, second)
        || (
            earlier == AccessKind.Write && (later == AccessKind.Read || second == Strength.LockEntry)
                ? KeepsWriteBeforeRead
                : KeepsOtherPairs
        );

    /// <summary>Whether the access stays before all that follows it. An update is both a read and a write.</summary>
    public bool Acquires(AccessKind kind, Strength strength) =>
        kind != AccessKind.Write
        && (KeepsOtherPairs || strength is Strength.Volatile or Strength.Acquire or Strength.LockEntry);

    /// <summary>Whether the access stays after all that precedes it.</summary>
    public bool Releases(AccessKind kind, Strength strength) =>
        kind != AccessKind.Read
        && strength != Strength.LockEntry
        && (KeepsOtherPairs || strength is Strength.Volatile or Strength.Release);

    /// <summary>Whether a fence between the two accesses keeps them in order.</summary>
    public bool Keeps(AccessKind earlier, BarrierKind fence, AccessKind later) =>
        fence switch
        {
            BarrierKind.ReadBarrier => earlier != AccessKind.Write,
            BarrierKind.WriteBarrier => later != AccessKind.Read || WriteBarrierHoldsReads,
            _ => fence == BarrierKind.FullFence,
        };
}

public enum AccessKind
{
    Read,
    Write,

    /// <summary>A read and a write that take effect at one moment. A volatile one is a full fence.</summary>
    Update,
}

public enum Strength
{
    Plain,

    /// <summary>Plain, and written so that a fix can make it volatile.</summary>
    Upgradable,

    /// <summary>Through <c>Atomic</c>, as are the next two, so that a fix can name a stronger ordering.</summary>
    Relaxed,
    Acquire,
    Release,

    /// <summary>It acquires, and no fix can make it stronger.</summary>
    LockEntry,
    Volatile,
}
