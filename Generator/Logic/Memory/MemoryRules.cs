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
    bool TakesCodeAsWritten)
{
    public static MemoryRules Sequential { get; } = new(nameof(Sequential), true, true, true, true, true);

    public static MemoryRules X86Tso { get; } = new(nameof(X86Tso), false, true, true, false, true);

    public static MemoryRules Arm64 { get; } = new(nameof(Arm64), false, false, true, true, true);

    public static MemoryRules DotNet { get; } = new(nameof(DotNet), false, false, false, false, false);

    public static ImmutableArray<MemoryRules> All { get; } = [DotNet, Arm64, X86Tso, Sequential];

    public bool IsWeak => !KeepsWriteBeforeRead;

    /// <summary>Whether the two accesses stay in order by what they are, whatever lies between them.</summary>
    public bool Keeps(AccessKind earlier, Strength first, AccessKind later, Strength second) =>
        earlier == AccessKind.Update || later == AccessKind.Update
        || (earlier == AccessKind.Read && first == Strength.Volatile)
        || (later == AccessKind.Write && second == Strength.Volatile)
        || (earlier == AccessKind.Write && later == AccessKind.Read ? KeepsWriteBeforeRead : KeepsOtherPairs);

    /// <summary>Whether a fence between the two accesses keeps them in order.</summary>
    public bool Keeps(AccessKind earlier, BarrierKind fence, AccessKind later) => fence switch
    {
        BarrierKind.ReadBarrier => earlier == AccessKind.Read,
        BarrierKind.WriteBarrier => later == AccessKind.Write || WriteBarrierHoldsReads,
        _ => fence == BarrierKind.FullFence,
    };
}

public enum AccessKind
{
    Read,
    Write,

    /// <summary>An <c>Interlocked</c> operation, which is also a full fence.</summary>
    Update,
}

public enum Strength
{
    Plain,

    /// <summary>Plain, and written so that a fix can make it volatile.</summary>
    Upgradable,
    Volatile,
}
