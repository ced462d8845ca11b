using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>An access or a fence that a thread has issued, and that has not taken effect.</summary>
sealed record Entry(AccessKind Kind, Strength Strength, long Cell, Origin Origin)
{
    /// <summary>What it writes, or combines with the old value.</summary>
    public Value Value { get; init; }

    public Value? Comparand { get; init; }

    public Binary? Combine { get; init; }

    public DataType Type { get; init; } = DataType.Word;

    /// <summary>Stands for what it reads, until that is known.</summary>
    public object? Result { get; init; }

    /// <summary>The same for the cells of one struct, which take effect in any order or, if it is narrow, together.</summary>
    public object? Group { get; init; }

    public bool IsNarrow { get; init; }

    public Taint Taint { get; init; }

    public BarrierKind? Fence { get; init; }

    /// <summary>The access was made at once, as its cell is not known to be racy. The mark stays as long as the access could have been in flight.</summary>
    public bool IsMark { get; init; }

    /// <summary>See <see cref="Hoisting"/>.</summary>
    public bool IsHoisted { get; init; }

    /// <summary>Whether it is still to take effect. A write barrier only stands between others.</summary>
    public bool IsReal => !IsMark && Fence != BarrierKind.WriteBarrier;

    /// <summary>Whether it cannot be made at once even on a quiet cell, since later accesses may be ordered after the earlier one through it.</summary>
    public bool WaitsFor(Entry earlier) =>
        earlier.IsReal
        && (
            earlier.Cell == Cell
            || (Kind != AccessKind.Read && earlier.Fence is null && Order.Publishes(Value, earlier.Cell))
        );

    public bool ConflictsWith(Entry other) =>
        Fence is null
        && other.Fence is null
        && Cell == other.Cell
        && (Kind != AccessKind.Read || other.Kind != AccessKind.Read);

    public Fingerprint AddTo(Fingerprint print, List<Entry> pending)
    {
        print = print
            .With(Cell)
            .With(
                (Taint.Bits << 32)
                    + (
                        (int)Kind
                        | ((int)Strength << 2)
                        | (((int?)Fence ?? 15) << 6)
                        | (((int?)Combine?.Operator ?? 15) << 10)
                        | (IsMark ? 1 << 16 : 0)
                        | (IsNarrow ? 1 << 19 : 0)
                        | (IsHoisted ? 1 << 20 : 0)
                    )
            );
        return IsMark ? print
            : Comparand is { } expected ? print.With(Value, pending).With(expected, pending)
            : print.With(Value, pending);
    }
}
