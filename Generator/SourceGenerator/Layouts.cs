using Microsoft.CodeAnalysis;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.SourceGenerator;

/// <summary>What the analyzers need to know of an explicit layout.</summary>
public static class Layouts
{
    /// <summary>A field whose size is not known is taken to have no end.</summary>
    public static bool MayOverlap(IFieldSymbol field) =>
        Extent(field) is var (start, end)
        && field
            .ContainingType.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(other => !SymbolEqualityComparer.Default.Equals(other, field))
            .Any(other => Extent(other) is var (otherStart, otherEnd) && otherStart < end && start < otherEnd);

    static (long Start, long End)? Extent(IFieldSymbol field)
    {
        if (Sizes.OffsetOf(field) is not { } start)
            return null;

        long? size = field.Type.IsReferenceType ? 8 : Sizes.Of(field);
        return (start, start + size ?? long.MaxValue);
    }
}
