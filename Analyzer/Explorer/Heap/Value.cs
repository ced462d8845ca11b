namespace RgCheck.Explorer.Heap;

/// <summary>What one slot of a frame, or one eight-byte word of memory, holds.</summary>
/// <param name="Bits">A number, or the numeric value of an address.</param>
/// <param name="Detail">What its kind says: mostly the object that an address was made from.</param>
readonly record struct Value(long Bits, object? Detail, ValueKind Kind, Taint Taint = default)
{
    /// <summary>No object lies below this address, so an integer below it is no longer a pointer.</summary>
    public const long LowestAddress = 1L << 40;

    const long LowestClockReading = 1_000_000;

    public static Value Freed => new(0, null, ValueKind.Freed);

    /// <summary>A number that nothing is known about but its bits.</summary>
    public bool IsPlain => Kind == ValueKind.Number && Taint.IsNone;

    public bool IsZero => Kind == ValueKind.Number && Bits == 0;

    /// <summary>
    /// Whether it is a clock's reading, or a time as far from zero, which is taken never to be zero. One bit that is
    /// picked out of an uncertain number is not such a time.
    /// </summary>
    public bool IsClockReading => Kind == ValueKind.Uncertain && Bits >= LowestClockReading && !long.IsPow2(Bits);

    /// <summary>Whether it is not known until one of the thread's loads has taken effect.</summary>
    public bool IsDeferred =>
        Kind is ValueKind.Loading or ValueKind.Computing
        || (Kind == ValueKind.Parts && Array.Exists(Parts, part => part.Value.IsDeferred));

    /// <summary>The object that it is, or points into.</summary>
    public ObjectName? Object => Detail as ObjectName;

    public Part[] Parts => (Part[])Detail!;

    public static Value Number(long bits) => new(bits, null, ValueKind.Number);

    public static Value Truth(bool value) => Number(value ? 1 : 0);

    public static Value Uncertain(long likely) => new(likely, null, ValueKind.Uncertain);

    public static Value Reference(ObjectName name) => new(name.Address, name, ValueKind.Object);

    public static Value AddressIn(ObjectName name, int offset) => new(name.Address + offset, name, ValueKind.Address);

    public static Value Handle(Identity target) => new(LowestAddress, target, ValueKind.Handle);

    public static Value Loading(int ticket) => new(ticket, null, ValueKind.Loading);

    /// <summary>The address so many bytes further on.</summary>
    public Value Plus(long bytes) =>
        new(Bits + bytes, Detail, Kind == ValueKind.Object ? ValueKind.Address : Kind, Taint);

    public Value WithoutTaint() =>
        Kind == ValueKind.Parts ? Map(part => part.WithoutTaint()) : this with { Taint = default };

    /// <summary>Whether the two are the same in every way but their taint.</summary>
    public bool SameAs(Value other)
    {
        if (Bits != other.Bits || Kind != other.Kind)
            return false;

        return Detail == other.Detail || (Kind == ValueKind.Parts && Parts.AsSpan().SequenceEqual(other.Parts));
    }

    /// <summary>Whether it is, or is computed from, the result of the load with this ticket.</summary>
    public bool WaitsFor(int ticket) =>
        Detail switch
        {
            Computation computation => computation.Left.WaitsFor(ticket) || computation.Right.WaitsFor(ticket),
            Part[] parts => Array.Exists(parts, part => part.Value.WaitsFor(ticket)),
            _ => Kind == ValueKind.Loading && Bits == ticket,
        };

    /// <summary>Adds the objects that it keeps alive.</summary>
    public void AddObjectsTo(ICollection<ObjectName> objects)
    {
        switch (Detail)
        {
            case ObjectName name:
                objects.Add(name);
                break;
            case Computation computation:
                computation.Left.AddObjectsTo(objects);
                computation.Right.AddObjectsTo(objects);
                break;
            case Part[] parts:
                foreach (Part part in parts)
                    part.Value.AddObjectsTo(objects);
                break;
        }
    }

    /// <summary>For a word in parts: the word with each part changed.</summary>
    public Value Map(Func<Value, Value> change) =>
        Words.Join([.. Parts.Select(part => part with { Value = change(part.Value) })]);
}

enum ValueKind : byte
{
    /// <summary>An integer, the bits of a floating-point number, or null.</summary>
    Number,
    Object,

    /// <summary>A <c>ref</c> or a pointer into an object, or an integer that was computed from one.</summary>
    Address,

    /// <summary>A <c>ref</c> or a pointer into a frame of this thread.</summary>
    StackAddress,

    /// <summary>A function pointer, or a token for a field or a place in the code.</summary>
    Handle,

    /// <summary>A number that a loop counts its spins with. Its uses are watched.</summary>
    SpinCount,

    /// <summary>A clock, or memory that was never written. The bits are one likely value, and a test of it goes both ways.</summary>
    Uncertain,

    /// <summary>A word of several fields, not all of them plain numbers.</summary>
    Parts,

    /// <summary>The result of a load that has not taken effect. The bits are the load's ticket.</summary>
    Loading,

    /// <summary>The result of an operation on such a value.</summary>
    Computing,
    Freed,

    /// <summary>What a static initializer would have given, had the explorer been able to run it.</summary>
    Unrunnable,
}

/// <summary>The loads that a value came from, as stamps. A load through the value cannot run before them.</summary>
readonly record struct Taint(ushort Reference, ushort Index)
{
    /// <summary>The stamp of an index that came from several loads. It stands for the thread's latest.</summary>
    public const ushort Several = ushort.MaxValue;

    public bool IsNone => (Reference | Index) == 0;

    public long Bits => ((long)Reference << 16) | Index;

    public Taint With(Taint other)
    {
        bool differ = Index != 0 && other.Index != 0 && Index != other.Index;
        return new(Reference == 0 ? other.Reference : Reference, differ ? Several : Math.Max(Index, other.Index));
    }
}

/// <summary>Why a static initializer could not be run.</summary>
sealed class UnrunnableReason(string text) : Identity
{
    public string Text => text;
}
