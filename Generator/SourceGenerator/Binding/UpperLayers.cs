using Microsoft.CodeAnalysis;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>Finds the verified types that stand on a layer. Layers and their callers are in one project.</summary>
static class UpperLayers
{
    public static ImmutableHashSet<string> Of(INamedTypeSymbol layer, Compilation compilation)
    {
        if (!Annotations.IsLayer(layer))
            return [];

        INamedTypeSymbol[] verified =
        [
            .. compilation
                .GetSymbolsWithName(_ => true, SymbolFilter.Type)
                .OfType<INamedTypeSymbol>()
                .Where(type => Annotations.Has(type, Annotations.Verified)),
        ];
        HashSet<INamedTypeSymbol> above = new(SymbolEqualityComparer.Default);
        Stack<INamedTypeSymbol> open = new([layer]);
        while (open.Count > 0)
        {
            INamedTypeSymbol lower = open.Pop();
            foreach (INamedTypeSymbol upper in verified.Where(type => Holds(type, lower)))
            {
                if (above.Add(upper) && Annotations.IsLayer(upper))
                    open.Push(upper);
            }
        }

        return [.. above.Select(Types.FullName)];
    }

    static bool Holds(INamedTypeSymbol upper, INamedTypeSymbol lower) =>
        upper
            .GetMembers()
            .OfType<IFieldSymbol>()
            .Any(field => SymbolEqualityComparer.Default.Equals(Innermost(field.Type).OriginalDefinition, lower));

    static ITypeSymbol Innermost(ITypeSymbol type) =>
        type is IArrayTypeSymbol array ? Innermost(array.ElementType) : type;
}
