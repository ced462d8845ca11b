using Microsoft.CodeAnalysis;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The size of an unmanaged type in a 64-bit process, where the language or its layout attribute fixes that.</summary>
static class Sizes
{
    const int Deepest = 8;

    public static int? Of(ITypeSymbol type) => Measure(type, 0)?.Size;

    public static int? Of(IFieldSymbol field) => Measure(field, 0)?.Size;

    static int InlineLength(INamedTypeSymbol type) =>
        Attribute(type, "InlineArrayAttribute")?.ConstructorArguments.FirstOrDefault().Value as int? ?? 1;

    public static int? OffsetOf(IFieldSymbol field) =>
        Attribute(field, "FieldOffsetAttribute")?.ConstructorArguments.FirstOrDefault().Value as int?;

    /// <summary>A field that the layout's attributes may put off its natural boundary, also in an array of the type.</summary>
    public static IFieldSymbol? Misaligned(INamedTypeSymbol type) =>
        Attribute(type, "StructLayoutAttribute") is not { } layout
            ? null
            : type.GetMembers()
                .OfType<IFieldSymbol>()
                .FirstOrDefault(field =>
                    !field.IsStatic
                    && (Measure(field, 0)?.Alignment ?? 8) is var natural
                    && (
                        OffsetOf(field) % natural > 0
                        || Named(layout, "Size") % natural > 0
                        || (Named(layout, "Pack") is > 0 and var pack && pack < natural)
                    )
                );

    static int Named(AttributeData? layout, string name) =>
        layout?.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value as int? ?? 0;

    static AttributeData? Attribute(ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.Name == name);

    static (int Size, int Alignment)? Measure(IFieldSymbol field, int depth) =>
        field is { IsFixedSizeBuffer: true, Type: IPointerTypeSymbol buffer }
            ? Repeat(Measure(buffer.PointedAtType, depth), field.FixedSize)
            : Measure(field.Type, depth);

    static (int Size, int Alignment)? Repeat((int Size, int Alignment)? one, long count) =>
        one is var (size, alignment) && size * count <= int.MaxValue ? ((int)(size * count), alignment) : null;

    static (int Size, int Alignment)? Measure(ITypeSymbol type, int depth) =>
        type.SpecialType switch
        {
            SpecialType.System_Boolean or SpecialType.System_SByte or SpecialType.System_Byte => (1, 1),
            SpecialType.System_Int16 or SpecialType.System_UInt16 or SpecialType.System_Char => (2, 2),
            SpecialType.System_Int32 or SpecialType.System_UInt32 or SpecialType.System_Single => (4, 4),
            SpecialType.System_Int64
            or SpecialType.System_UInt64
            or SpecialType.System_IntPtr
            or SpecialType.System_UIntPtr
            or SpecialType.System_Double => (8, 8),
            _ => type switch
            {
                IPointerTypeSymbol => (8, 8),
                INamedTypeSymbol named when Annotations.IsOurs(named) && named.IsValueType => named.Name == "Ptr"
                    ? (8, 8)
                    : (1, 1),
                INamedTypeSymbol { EnumUnderlyingType: { } underlying } => Measure(underlying, depth),
                INamedTypeSymbol
                {
                    TypeKind: TypeKind.Struct,
                    IsTupleType: false,
                    DeclaringSyntaxReferences.IsEmpty: false
                } named when depth < Deepest => Lay(named, depth + 1),
                _ => null,
            },
        };

    static (int Size, int Alignment)? Lay(INamedTypeSymbol type, int depth)
    {
        const int Automatic = 3;
        AttributeData? layout = Attribute(type, "StructLayoutAttribute");
        (int pack, int declared) = (Named(layout, "Pack"), Named(layout, "Size"));
        if (layout?.ConstructorArguments.FirstOrDefault().Value is Automatic or (short)Automatic)
            return null;
        static long Align(long offset, int to) => (offset + to - 1) / to * to;
        (long end, int widest) = (0, 1);
        foreach (IFieldSymbol field in type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic))
        {
            if (Measure(field, depth) is not var (size, natural))
                return null;
            int alignment = pack > 0 ? Math.Min(natural, pack) : natural;
            (end, widest) = (
                Math.Max(end, (OffsetOf(field) ?? Align(end, alignment)) + size),
                Math.Max(widest, alignment)
            );
        }
        long total = declared > 0 ? Math.Max(declared, end) : Math.Max(1, Align(end, widest));
        return total > int.MaxValue ? null : Repeat(((int)total, widest), InlineLength(type));
    }
}
