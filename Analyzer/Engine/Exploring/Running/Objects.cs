using RgCheck.Logic;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// Numbers objects and lays them out, once for all executions. A cell is an object's number and an offset. Elements
/// start at one offset, and each field of any class has a stretch of its own above them.
/// </summary>
sealed class Objects
{
    public const int Statics = 1;

    const int FirstAllocated = 64;
    const long Elements = 1 << 28,
        Fields = 1 << 30,
        FieldStride = 1 << 12;

    readonly List<Shape> shapes = [.. Enumerable.Repeat(new Shape(), FirstAllocated)];
    readonly Dictionary<(object Site, int Thread, int Copy, Shape Shape), int> numbers = [];
    readonly Dictionary<object, long> offsets = [];
    readonly List<Field?> fields = [];
    readonly Dictionary<Field, int> members = [];
    readonly System.Runtime.CompilerServices.ConditionalWeakTable<StructType, DataType[]> cells = new();

    public Shape this[int number] => shapes[number];

    public bool HasGuardedFields { get; private set; }

    public static int OwnerOf(long cell) => (int)(cell >> 32);

    /// <summary>Objects that no garbage collection takes: the statics, and each thread's.</summary>
    public static bool IsPermanent(int number) => number < FirstAllocated;

    /// <summary>A small number for an object in a trace.</summary>
    public static int Serial(int number) => number - FirstAllocated;

    /// <summary>How far into its block an address lies, for a trace.</summary>
    public static string Offset(Value value) =>
        value.Kind == ValueKind.Address && (uint)value.Bits is > (uint)Elements and < (uint)Fields and var cell
            ? FormattableString.Invariant($"+{cell - Elements}")
            : "";

    public static long ElementCell(int owner, long offset = 0) => ((long)owner << 32) + Elements + offset;

    /// <summary>The cell that says whether the object exists.</summary>
    public static long Presence(int owner) => (long)owner << 32;

    public static long Move(long cell, long by) =>
        Math.Abs(by) < Elements && (uint)cell + by is > 0 and < uint.MaxValue
            ? cell + by
            : throw new ThrownException("is out of bounds");

    /// <summary>An object is named by where it was made, so that different executions agree on it.</summary>
    public int Number(object site, int thread, int copy, Shape shape)
    {
        if (!numbers.TryGetValue((site, thread, copy, shape), out int number))
        {
            numbers[(site, thread, copy, shape)] = number = shapes.Count;
            shapes.Add(shape);
        }
        return number;
    }

    /// <param name="key">A field, or anything else that needs a cell of its own.</param>
    public long FieldCell(int owner, object key)
    {
        if (!offsets.TryGetValue(key, out long offset))
        {
            if (key is Field wide && Width(wide.Type) > FieldStride)
                throw new FailureException(
                    Rule.Unsupported,
                    $"RgCheck cannot check '{wide.Name}', which has more than {FieldStride} fields"
                );
            offsets[key] = offset = Fields + (FieldStride * fields.Count);
            fields.Add(key as Field);
            HasGuardedFields |= key is Field { IsGuarded: true };
        }
        return ((long)owner << 32) + offset;
    }

    public Field? FieldAt(long cell) =>
        (uint)cell >= Fields && (int)(((uint)cell - Fields) / FieldStride) is var index && index < fields.Count
            ? fields[index]
            : null;

    public bool Holds(long cell, int width) =>
        (uint)cell >= Fields
            ? FieldAt(cell) is { } field && ((uint)cell % FieldStride) + width <= Width(field.Type)
            : (uint)cell >= Elements
                && (uint)cell - Elements + width <= (long)this[OwnerOf(cell)].Length * this[OwnerOf(cell)].Width;

    public int Width(DataType type) => type is StructType structure ? CellTypes(structure).Length : 1;

    public DataType[] CellTypes(StructType type) => cells.GetValue(type, whole =>
        {
            List<DataType> all = [];
            foreach (Field field in whole.Collection is null ? whole.Fields : [])
            {
                members[field] = all.Count;
                all.AddRange(field.Type is StructType inner ? CellTypes(inner) : [field.Type]);
            }
            return all.Count == 0 ? [DataType.Bool] : [.. all];
        });

    public int OffsetOf(Field member, DataType whole)
    {
        // A struct's receiver is typed only where it is used, which is always as that struct.
        if (!members.ContainsKey(member))
            CellTypes((StructType)whole);
        return members.TryGetValue(member, out int offset)
            ? offset
            : members[member] = members[((StructType)whole).Fields[member.Position]];
    }

    /// <summary>Whether the struct fits a word, so that one access moves it all.</summary>
    public bool IsNarrow(StructType type)
    {
        static int RoundUp(int offset, int alignment) => (offset + alignment - 1) / alignment * alignment;
        int[] sizes = Array.ConvertAll(CellTypes(type), cell => cell switch
            {
                BoolType => 1,
                IntegerType integer => integer.Bits / 8,
                OpaqueType { Name: "Single" } => 4,
                _ => 8,
            });
        return RoundUp(sizes.Aggregate(0, (end, size) => RoundUp(end, size) + size), sizes.Max()) is 1 or 2 or 4 or 8;
    }
}

/// <summary>What never changes about an object.</summary>
/// <param name="Width">The cells in each element.</param>
/// <param name="Allocator">For native memory, the method that must free it.</param>
/// <param name="IsGarbage">Whether a cell that was never written holds anything.</param>
sealed record Shape(
    int Length = 0,
    int Width = 1,
    string? Allocator = null,
    bool IsGarbage = false,
    bool IsInterned = false,
    Heap? Heap = null
);
