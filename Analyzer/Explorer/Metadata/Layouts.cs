using System.Reflection;
using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>Lays types out as a 64-bit runtime does, so that sizes, overlapping fields and casts of bytes come out right.</summary>
static class Layouts
{
    /// <summary>Structs of structs can double in size at each level, and every part has a place in the layout.</summary>
    const int LargestStruct = 1 << 17;

    public static Layout OfStatics(ClrType type)
    {
        Field[] stored =
        [
            .. type.Fields.Where(field => field is { IsStatic: true, IsConstant: false, HasData: false }),
        ];
        (Dictionary<Field, int> offsets, int end) = InSequence(stored, Layout.HeaderSize, Scalars.WordSize);
        return new(end, Scalars.WordSize, offsets, [], false);
    }

    public static Layout OfInstance(ClrType type)
    {
        Field[] fields = [.. type.Fields.Where(field => !field.IsStatic)];
        if (type.IsValueType && type.Scalar != Scalar.None)
            return new(type.Size, type.Size, fields.ToDictionary(field => field, _ => 0), [new(0, type.Scalar)], false);

        if (type.Template is not { } template)
            return new(Layout.HeaderSize, Scalars.WordSize, new Dictionary<Field, int>(), [], false);

        int start = type.IsValueType ? 0 : type.Base?.Layout.Size ?? Layout.HeaderSize;
        TypeLayout declared = template.Definition.GetLayout();
        int packing = declared.PackingSize == 0 ? Scalars.WordSize : declared.PackingSize;
        (Dictionary<Field, int> offsets, int end) = Place(type, fields, start, packing);
        if (!type.IsValueType)
            return new(Math.Max(end, start + declared.Size), Scalars.WordSize, offsets, [], false);

        if (fields.Sum(field => (long)field.Type.Size) > LargestStruct)
            throw new UnsupportedException(
                $"a struct is larger than {LargestStruct} bytes; make it smaller, or use an array"
            );

        int alignment = fields.Select(field => Math.Min(AlignmentOf(field.Type), packing)).DefaultIfEmpty(1).Max();
        int stride = Math.Max(
            1,
            declared.Size >= end && declared.Size > 0 ? declared.Size : Layout.RoundUp(end, alignment)
        );
        int repeats = InlineArrayLength(template);
        List<Leaf> leaves = LeavesOf(fields, offsets);
        if (declared.Size > 0 && fields.Length <= 1)
            FillBuffer(leaves, fields, stride);

        var repeated = Enumerable
            .Range(0, repeats)
            .SelectMany(index => leaves.Select(leaf => leaf with { Offset = leaf.Offset + (index * stride) }));
        return new(
            stride * repeats,
            alignment,
            offsets,
            [.. repeated],
            fields.Any(field => field.Type.HoldsReferences)
        );
    }

    static int AlignmentOf(ClrType type) => type.Scalar == Scalar.None ? type.Layout.Alignment : type.Size;

    static (Dictionary<Field, int> Offsets, int End) Place(ClrType type, Field[] fields, int start, int packing)
    {
        TypeTemplate template = type.Template!;
        if (template.Has(TypeAttributes.ExplicitLayout))
        {
            Dictionary<Field, int> offsets = fields.ToDictionary(
                field => field,
                field => start + field.Definition.GetOffset()
            );
            return (offsets, fields.Select(field => offsets[field] + field.Type.Size).DefaultIfEmpty(start).Max());
        }

        // The runtime keeps the declared order only in a struct that asks for it and holds no reference.
        bool keepsOrder =
            template.Has(TypeAttributes.SequentialLayout) && !fields.Any(field => field.Type.HoldsReferences);
        if (keepsOrder || !type.IsValueType || type.NullableOf is not null)
            return InSequence(fields, start, packing);

        return InSequence([.. fields.OrderByDescending(field => AlignmentOf(field.Type))], start, Scalars.WordSize);
    }

    static (Dictionary<Field, int> Offsets, int End) InSequence(Field[] fields, int start, int packing)
    {
        Dictionary<Field, int> offsets = [];
        int end = start;
        foreach (Field field in fields)
        {
            offsets[field] = Layout.RoundUp(end, Math.Min(AlignmentOf(field.Type), packing));
            end = offsets[field] + field.Type.Size;
        }

        return (offsets, end);
    }

    static int InlineArrayLength(TypeTemplate template)
    {
        var attributes = template.Definition.GetCustomAttributes();
        return Attributes.ArgumentsOf(template.Assembly.Reader, attributes, "InlineArrayAttribute")?.ReadInt32() ?? 1;
    }

    /// <summary>Where fields overlap, the widest is copied whole, and of the others only the bytes that it leaves out.</summary>
    static List<Leaf> LeavesOf(Field[] fields, Dictionary<Field, int> offsets)
    {
        IEnumerable<Leaf> all = fields.SelectMany(field =>
            LeavesOf(field.Type).Select(leaf => leaf with { Offset = leaf.Offset + offsets[field] })
        );
        List<Leaf> kept = [];
        HashSet<int> covered = [];
        foreach (Leaf leaf in all.OrderByDescending(leaf => leaf.Scalar.Size()))
        {
            int[] free = [.. Enumerable.Range(leaf.Offset, leaf.Scalar.Size()).Where(covered.Add)];
            bool crossesWord = (leaf.Offset % Scalars.WordSize) + free.Length > Scalars.WordSize;
            if (free.Length == leaf.Scalar.Size() && !crossesWord)
                kept.Add(leaf);
            else
                kept.AddRange(free.Select(offset => new Leaf(offset, Scalar.UInt8)));
        }

        return [.. kept.OrderBy(leaf => leaf.Offset)];
    }

    static ImmutableArray<Leaf> LeavesOf(ClrType type) =>
        type.Scalar == Scalar.None ? type.Layout.Leaves : [new(0, type.Scalar)];

    /// <summary>A fixed buffer is a struct of a stated size that declares only its first element, and a blob declares none.</summary>
    static void FillBuffer(List<Leaf> leaves, Field[] fields, int size)
    {
        bool isBuffer = fields is [{ Name: "FixedElementField" }];
        if (fields.Length > 0 && !isBuffer)
            return;

        Scalar element = isBuffer ? fields[0].Type.Scalar : Scalars.OfSize(Math.Min(size & -size, Scalars.WordSize));
        leaves.Clear();
        for (int offset = 0; offset < size; offset += element.Size())
            leaves.Add(new(offset, element));
    }
}
