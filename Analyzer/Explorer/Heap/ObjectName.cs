namespace RgCheck.Explorer.Heap;

/// <summary>
/// The identity of an object, a block of memory or a thread. It is named for where it was made, by which thread, and how
/// many such were alive then. So different executions agree on it, and what one learns about it holds for all.
/// </summary>
sealed class ObjectName(Shape shape, ObjectName? creator, ulong hash) : Identity
{
    /// <summary>
    /// Each object has an annex at this offset, where models keep what the real runtime keeps natively, such as the
    /// state of its monitor. No object is this large.
    /// </summary>
    public const int AnnexOffset = 1 << 23;

    public const int AnnexSize = 10 * Scalars.WordSize;

    public Shape Shape { get; } = shape;
    public ClrType? Type => Shape.Type;

    /// <summary>The thread that made it, or the statics whose initializer did.</summary>
    public ObjectName? Creator => creator;

    /// <summary>The same in every run. It gives the object's address and hash code.</summary>
    public ulong Hash => hash;

    public long Address { get; } = Value.LowestAddress + (long)((hash >> 42) << 24);

    /// <summary>Whether it exists in every state: statics, what their initializers made ahead of time, and constants.</summary>
    public bool IsPermanent { get; } =
        shape.Storage is Storage.Statics or Storage.Constant || creator?.Shape.Storage == Storage.Statics;

    /// <summary>For a permanent object, its pages as they are before any thread runs.</summary>
    public Dictionary<int, Value[]>? InitialPages { get; set; }

    /// <summary>For a <c>Type</c> object, the type that it stands for.</summary>
    public ClrType? Represents { get; init; }

    /// <summary>What a word holds until it is written.</summary>
    public Value InitialWord(int word)
    {
        if (InitialPages is not null && InitialPages.TryGetValue(word / Page.Capacity, out Value[]? words))
            return words[word % Page.Capacity];

        bool isGarbage = Shape.StartsAsGarbage && word is > 0 and < AnnexOffset / Scalars.WordSize;
        return isGarbage ? Value.Uncertain(0) : default;
    }
}

enum Storage : byte
{
    Object,
    Statics,

    /// <summary>The <c>[ThreadStatic]</c> fields of one type, for the thread that is its creator.</summary>
    ThreadStatics,

    /// <summary>Never written: a string literal, a <c>Type</c>, or data in an assembly's file.</summary>
    Constant,
    NativeMemory,
    AlignedNativeMemory,

    /// <summary>A <c>stackalloc</c>, or the locals of a call that other threads can point to.</summary>
    Stack,
    Thread,
}

/// <summary>What never changes about an object.</summary>
/// <param name="Size">In bytes, from its address to its end.</param>
readonly record struct Shape(Storage Storage, ClrType? Type, int Size)
{
    /// <summary>The offset of the first byte that explored code may touch.</summary>
    public int Start { get; init; } = Layout.HeaderSize;

    /// <summary>For an array or a string, how many elements it has.</summary>
    public int Length { get; init; }

    public bool StartsAsGarbage { get; init; }

    public bool CanBeFreed => Storage is Storage.NativeMemory or Storage.AlignedNativeMemory or Storage.Stack;
}
