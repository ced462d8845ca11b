using RgCheck.Explorer.Heap;
using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Metadata;
using RgCheck.Tests.Exploring;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Compiled;

/// <summary>One scalar of shared memory.</summary>
sealed record SharedCell(string Name, Location Location, ScalarField Field, bool IsInvented);

/// <summary>
/// Plays the caller and the other threads. It invents shared memory as the run comes to it, so that any method can run
/// without a harness of its own, and it changes that memory between reads.
/// </summary>
/// <param name="changesIn">One read in so many finds a new value.</param>
sealed class Surroundings(Machine machine, Random random, int changesIn)
{
    /// <summary>Most invented arrays have this length, so that generated code stays in bounds with <c>i &amp; 3</c>.</summary>
    const int UsualLength = 4;

    /// <summary>One in so many references is null, arrays is short, and numbers is extreme.</summary>
    const int Rarely = 24;

    readonly Dictionary<ObjectName, Layout> shared = [];
    readonly HashSet<Location> touched = [];

    StepMemory Memory => machine.View.Memory;

    /// <summary>The shared scalars that an access of so many bytes covers. There are none if the memory is private.</summary>
    public List<SharedCell> CellsAt(Value address, int size)
    {
        if (address.Object is not { } name || LayoutOf(name) is not { } layout)
            return [];

        long start = address.Bits - name.Address;
        return [.. layout.Cells(name, start, start + size)];
    }

    /// <summary>Lets the other threads run, just before a read.</summary>
    public void Disturb(SharedCell cell)
    {
        bool isUnset = touched.Add(cell.Location) && cell.IsInvented;
        if (isUnset || random.Next(changesIn) == 0)
            Memory.Write(cell.Location, IsGuardedFlag(cell) ? Value.Truth(true) : Invent(cell.Field.Type));
    }

    // No race can tear a guarded nullable.
    static bool IsGuardedFlag(SharedCell cell) =>
        cell.Name.EndsWith(".HasValue", StringComparison.Ordinal) && cell.Location.Field() is { IsGuarded: true };

    public void NoteWrite(SharedCell cell) => touched.Add(cell.Location);

    public Datum Look(SharedCell cell) => Publish(Memory.Read(cell.Location, cell.Field.Type.Scalar), cell.Field.Type);

    /// <summary>Names a value that other threads get to see. What it refers to is shared from now on.</summary>
    public Datum Publish(Value value, ClrType type)
    {
        if (value.Kind == ValueKind.Number)
            return new Bits(value.Bits);
        if (value.Object is not { } name || (LayoutOf(name) ?? Share(name, type.Element, false)) is not { } layout)
            return new Unnamed();
        if (value.Kind == ValueKind.Object)
            return new Reference(layout.Shared);
        return layout.AddressAt(value.Bits - name.Address);
    }

    /// <summary>Some value of a scalar type.</summary>
    public Value Invent(ClrType type)
    {
        if (type.Form == TypeForm.ByRef)
            return NewBlock(type.Element!, 1);
        if (type.Form == TypeForm.Pointer)
            return IsRare() || type.Element!.IsVoid ? default : NewBlock(type.Element, UsualLength);
        if (type.IsReference)
            return IsRare() && !Contracts.IsLayer(type) ? default : InventObject(type);
        if (type.TemplateName == "System.Boolean")
            return Value.Number(random.Next(2));
        if (type.Scalar.IsFloat())
            return default;

        long number = IsRare()
            ? random.Pick(int.MaxValue, int.MinValue, long.MaxValue, long.MinValue, 127, 128, 255, 65535)
            : random.Pick(0, 0, 0, 1, 1, 1, 2, 2, 3, 5, -1);
        return Value.Number(type.Scalar.Extend(number));
    }

    /// <summary>A reference that is not null. It may be to an object that the run has met before.</summary>
    public Value InventObject(ClrType type)
    {
        ObjectName[] known = [.. shared.Keys.Where(name => name.Type == type && name.Shape.Storage == Storage.Object)];
        if (known.Length > 0 && random.Next(3) == 0)
            return Value.Reference(random.Pick(known));

        ObjectName made = Allocate(type);
        Share(made, null, isInvented: true);
        return Value.Reference(made);
    }

    bool IsRare() => random.Next(Rarely) == 0;

    ObjectName Allocate(ClrType type)
    {
        if (type.Form == TypeForm.Vector)
            return machine.Allocator.NewArray(type, IsRare() ? random.Next(UsualLength) : UsualLength);
        if (type == type.Types.String)
            return machine.Allocator.NewString(0);
        return machine.Allocator.NewObject(ScalarFields.IsUsers(type) && !type.IsInterface ? type : type.Types.Object);
    }

    Value NewBlock(ClrType element, int length)
    {
        Value start = machine.Allocator.NewBlock(Storage.NativeMemory, element.Size * length, 0, isZeroed: true);
        Share(start.Object!, element, isInvented: true);
        return start;
    }

    Layout? LayoutOf(ObjectName name)
    {
        if (shared.TryGetValue(name, out Layout? known))
            return known;
        if (name.Shape.Storage != Storage.Statics || !ScalarFields.IsUsers(name.Type!))
            return null;

        var statics = new Layout(new(SharedObject.Statics, 0), ScalarFields.OfStatics(name.Type!), 0, null, true);
        shared[name] = statics;
        return statics;
    }

    /// <param name="pointedAt">The type of a block's elements, which only a pointer to it tells.</param>
    Layout? Share(ObjectName name, ClrType? pointedAt, bool isInvented)
    {
        ClrType? element = name.Type is null ? pointedAt : name.Type.Element;
        if (name.Type is null && element is null or { IsVoid: true })
            return null;

        int start = element is null ? 0 : name.Shape.Start;
        int length = element is null ? 0 : (name.Shape.Size - start) / element.Size;
        var named = new SharedObject(FormattableString.Invariant($"#{shared.Count}"), length)
        {
            IsPublished = !isInvented,
        };
        ScalarField[] fields = element is null ? FieldsOf(name.Type!) : ScalarFields.OfVariable(element);
        var layout = new Layout(named, fields, start, element?.Size, isInvented);
        shared[name] = layout;
        if (isInvented)
            return layout;

        foreach (
            SharedCell cell in layout
                .Cells(name, 0, name.Shape.Size)
                .Where(cell => cell.Field is { HoldsLayer: false, IsGhost: false })
        )
            named.Contents[cell.Name] = Look(cell);
        return layout;
    }

    // The model does not look into a box.
    static ScalarField[] FieldsOf(ClrType type) => type.IsValueType ? [] : ScalarFields.OfObject(type);

    /// <summary>Where the scalars of a shared object lie.</summary>
    /// <param name="Fields">Those of the object or, if it has elements, of one element.</param>
    /// <param name="Stride">The size of an element; null if there are none.</param>
    sealed record Layout(SharedObject Shared, ScalarField[] Fields, int Start, int? Stride, bool IsInvented)
    {
        public IEnumerable<SharedCell> Cells(ObjectName name, long from, long to)
        {
            int first = Stride is null ? 0 : Math.Max(0, IndexAt(from));
            int last = Stride is null ? 0 : Math.Min(Shared.Length - 1, IndexAt(to - 1));
            for (int index = first; index <= last; index++)
            {
                foreach (ScalarField field in Fields)
                {
                    int offset = Start + (index * (Stride ?? 0)) + field.Offset;
                    if (offset < from || offset >= to)
                        continue;
                    string location = Shared.LocationOf(Stride is null ? null : index, field.Path);
                    yield return new(location, new(name, offset, field.Type.Size), field, IsInvented);
                }
            }
        }

        public Datum AddressAt(long offset)
        {
            int? index = Stride is null ? null : IndexAt(offset);
            long within = offset - Start - (index * Stride ?? 0);
            ScalarField? field = Array.Find(Fields, each => each.Offset == within);
            return field is null ? new Unnamed() : new Address(Shared, index, field.Path, within == 0);
        }

        int IndexAt(long offset) => (int)((offset - Start) / Stride!.Value);
    }
}
