using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>The structs that must stay where they were created: the verified ones, and those that hold one in their own storage.</summary>
sealed class VerifiedStructs
{
    readonly ConcurrentDictionary<ITypeSymbol, Immovable?> descriptions = new(SymbolEqualityComparer.Default);

    /// <summary>Null if the type may be copied freely.</summary>
    public Immovable? Describe(ITypeSymbol? type) =>
        IsUserStruct(type) ? descriptions.GetOrAdd(type!, Description) : null;

    public Immovable? DescribeElement(ITypeSymbol? type) => Describe((type as IArrayTypeSymbol)?.ElementType);

    public static IEnumerable<ITypeSymbol> StoredTypes(ITypeSymbol type) =>
        type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(field => !field.IsStatic && field.RefKind == RefKind.None)
            .Select(field => field.Type);

    static Immovable? Description(ITypeSymbol type) =>
        Find(type, new(SymbolEqualityComparer.Default)) switch
        {
            null => null,
            var inner when SymbolEqualityComparer.Default.Equals(inner, type) => new(
                inner,
                $"the verified struct '{Name(type)}'"
            ),
            var inner => new(inner, $"the verified struct '{Name(inner)}' inside '{Name(type)}'"),
        };

    // Each definition is visited once, because in code that does not compile a struct may hold ever larger instances of itself.
    // That can miss one held through a type argument, which is reported where it is supplied.
    static ITypeSymbol? Find(ITypeSymbol type, HashSet<ITypeSymbol> visited) =>
        !IsUserStruct(type) || !visited.Add(type.OriginalDefinition) ? null
        : type.HasVerifiedAttribute() ? type
        : StoredTypes(type).Select(stored => Find(stored, visited)).FirstOrDefault(found => found is not null);

    static bool IsUserStruct(ITypeSymbol? type) => type is { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None };

    static string Name(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
}

/// <summary>A verified struct, and how a message names the value that holds it.</summary>
sealed record Immovable(ITypeSymbol Verified, string Description)
{
    public override string ToString() => Description;
}
