using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>What a variable or a cell of memory holds. A struct is the flat list of its cells, or the one cell if it has no more.</summary>
readonly record struct Value(ValueKind Kind, long Bits = 0, object? Extra = null, Taint Taint = default)
{
    public static Value Unknown => new(ValueKind.Unknown);

    public bool IsNull => Kind == ValueKind.Number && Bits == 0;

    public bool IsDeferred =>
        Kind == ValueKind.Deferred || (Kind == ValueKind.Struct && Array.Exists(Cells, cell => cell.IsDeferred));

    public Value[] Cells => Kind == ValueKind.Struct ? (Value[])Extra! : [this];

    public Value[] Items => Kind == ValueKind.Collection ? (Value[])Extra! : [];

    /// <summary>The object that it is, or points into; 0 if none.</summary>
    public int Object =>
        Kind == ValueKind.Object ? (int)Bits
        : Kind == ValueKind.Address ? Objects.OwnerOf(Bits)
        : 0;

    public static Value Number(long bits) => new(ValueKind.Number, bits);

    public static Value Truth(bool value) => Number(value ? 1 : 0);

    public static Value Of(Value[] cells) =>
        cells.Length <= 1 ? cells.FirstOrDefault() : new(ValueKind.Struct, 0, cells);

    public Value Slice(int start, int width) => width == 1 ? Cells[start] : Of(Cells.AsSpan(start, width).ToArray());

    public Value With(int start, Value part)
    {
        Value[] cells = [.. Cells];
        part.Cells.CopyTo(cells, start);
        return Of(cells);
    }

    public bool SameAs(Value other) =>
        Kind == other.Kind
        && Bits == other.Bits
        && (
            Kind switch
            {
                ValueKind.Struct => Cells.Zip(other.Cells, (a, b) => a.SameAs(b)).All(same => same),
                ValueKind.Collection => Items.Length == other.Items.Length
                    && Items.Zip(other.Items, (a, b) => a.SameAs(b)).All(same => same),
                _ => true,
            }
        );

    /// <summary>Whether it is, or is computed from, the result of a pending load.</summary>
    public bool WaitsFor(object? result) =>
        Kind == ValueKind.Struct
            ? Array.Exists(Cells, cell => cell.WaitsFor(result))
            : Kind == ValueKind.Deferred
                && (
                    Extra is Computation waiting
                        ? waiting.Left.WaitsFor(result) || waiting.Right.WaitsFor(result)
                        : Extra == result
                );

    /// <summary>The objects that it keeps alive.</summary>
    public IEnumerable<int> Reaches() =>
        Kind switch
        {
            ValueKind.Struct => Cells.SelectMany(cell => cell.Reaches()),
            ValueKind.Collection => Items.SelectMany(item => item.Reaches()),
            ValueKind.Deferred when Extra is Computation waiting => waiting
                .Left.Reaches()
                .Concat(waiting.Right.Reaches()),
            _ => Object == 0 ? [] : [Object],
        };
}

enum ValueKind : byte
{
    /// <summary>An integer, a Boolean, or null.</summary>
    Number,
    Object,

    /// <summary>A ref or a pointer to a cell of memory.</summary>
    Address,

    /// <summary>A ref to a local of this thread.</summary>
    Stack,
    Struct,

    /// <summary>A ghost collection that is not empty.</summary>
    Collection,

    /// <summary>The result of a load that has not taken effect, or something computed from one.</summary>
    Deferred,

    /// <summary>A clock, or memory that was never written. A test of it goes both ways.</summary>
    Unknown,
    Freed,
}

/// <summary>The loads that a value came from, as the stamps of their markers in the window. A load through the value cannot overtake them.</summary>
readonly record struct Taint(ushort Reference, ushort Index)
{
    /// <summary>For a reference, any load that gave its object. For an index, the latest load.</summary>
    public const ushort Any = ushort.MaxValue;

    public static Taint None => default;

    public long Bits => ((long)Reference << 16) | Index;

    public static Taint operator |(Taint a, Taint b) =>
        new(
            a.Reference == 0 ? b.Reference : a.Reference,
            a.Index == 0 || a.Index == b.Index ? b.Index
                : b.Index == 0 ? a.Index
                : Any
        );
}

/// <summary>An operation that waits for a load; for a choice, the right side holds both results. It cannot fail, so the thread need not wait too.</summary>
sealed record Computation(Expression Expression, DataType Type, Value Left, Value Right, int Depth);
