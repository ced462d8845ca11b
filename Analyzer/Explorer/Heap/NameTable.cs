using System.Runtime.InteropServices;

namespace RgCheck.Explorer.Heap;

/// <summary>Makes each <see cref="ObjectName"/> once, for all the executions of a scenario.</summary>
sealed class NameTable(TypeSystem types)
{
    /// <summary>Only the models know what a <c>Type</c> stands for, so the runtime's own code must not read its fields.</summary>
    static readonly UnrunnableReason Reflects = new(
        $"'{FailurePart.Code}' uses reflection that RgCheck does not run; {UnsupportedException.UseStandIn}"
    );

    readonly ConcurrentDictionary<(ulong Site, ObjectName? Creator, Shape Shape, int Copy), ObjectName> allocated =
        new();
    readonly ConcurrentDictionary<object, ObjectName> constants = new();

    /// <param name="site">A stable hash of the instruction that allocates.</param>
    /// <param name="copy">Tells apart those that are alive together.</param>
    public ObjectName Allocated(ulong site, ObjectName? creator, Shape shape, int copy) =>
        allocated.GetOrAdd((site, creator, shape, copy), static key =>
            new(key.Shape, key.Creator, HashOf(key.Site, key.Creator, key.Shape, key.Copy))
        );

    /// <param name="thread">Null for the statics that all threads share.</param>
    public ObjectName Statics(ClrType type, ObjectName? thread) =>
        Allocated(
            type.Hash,
            thread,
            new(thread is null ? Storage.Statics : Storage.ThreadStatics, type, type.StaticLayout.Size),
            0
        );

    public ObjectName Literal(string text) =>
        constants.GetOrAdd(text, static (key, table) => table.MakeLiteral((string)key), this);

    public ObjectName TypeObject(ClrType type) =>
        constants.GetOrAdd(type, static (key, table) => table.MakeTypeObject((ClrType)key), this);

    /// <summary>The bytes of a field that lie in its assembly's file. They start where an array's elements do.</summary>
    public ObjectName Data(Field field) => constants.GetOrAdd(field, static key => MakeData((Field)key));

    public static Shape StringShape(Storage storage, TypeSystem types, int length) =>
        new(storage, types.String, Layout.FirstCharacterOffset + (sizeof(char) * (length + 1))) { Length = length };

    static ulong HashOf(ulong site, ObjectName? creator, Shape shape, int copy)
    {
        ulong hash = StableHash.Combine(site, (long)(creator?.Hash ?? 0));
        hash = StableHash.Combine(hash, (long)(shape.Type?.Hash ?? 0));
        return StableHash.Combine(hash, ((long)shape.Size << 32) + copy);
    }

    static ObjectName MakeData(Field field)
    {
        var shape = new Shape(Storage.Constant, null, Layout.FirstElementOffset + field.Type.Size);
        byte[] bytes = [.. new byte[Layout.FirstElementOffset], .. field.Data];
        return new(shape, null, StableHash.Of(field.Name)) { InitialPages = PagesOf(bytes) };
    }

    static Dictionary<int, Value[]> PagesOf(byte[] bytes)
    {
        Array.Resize(ref bytes, Layout.RoundUp(bytes.Length, Scalars.WordSize));
        Value[] words = Array.ConvertAll(MemoryMarshal.Cast<byte, long>(bytes).ToArray(), Value.Number);
        return words.Chunk(Page.Capacity).Select((page, number) => (number, page)).ToDictionary();
    }

    ObjectName MakeTypeObject(ClrType type)
    {
        ClrType runtimeType = types.Core("System.RuntimeType");
        var shape = new Shape(Storage.Constant, runtimeType, runtimeType.Layout.Size);
        Value[] words = [.. Enumerable.Repeat(new Value(0, Reflects, ValueKind.Unrunnable), Page.Capacity)];
        return new(shape, null, type.Hash)
        {
            Represents = type,
            InitialPages = new() { [0] = words },
        };
    }

    ObjectName MakeLiteral(string text)
    {
        Shape shape = StringShape(Storage.Constant, types, text.Length);
        byte[] bytes = new byte[shape.Size];
        BitConverter.TryWriteBytes(bytes.AsSpan(Layout.LengthOffset), text.Length);
        MemoryMarshal.AsBytes(text.AsSpan()).CopyTo(bytes.AsSpan(Layout.FirstCharacterOffset));
        return new(shape, null, StableHash.Of(text)) { InitialPages = PagesOf(bytes) };
    }
}
