using Microsoft.CodeAnalysis;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The type arguments with which a generic method is being lowered.</summary>
sealed class Substitution(Compilation compilation, ImmutableDictionary<ISymbol, ITypeSymbol> arguments)
{
    public static Substitution None(Compilation compilation) =>
        new(compilation, ImmutableDictionary.Create<ISymbol, ITypeSymbol>(SymbolEqualityComparer.Default));

    ImmutableDictionary<ISymbol, ITypeSymbol> Arguments => arguments;

    public bool IsEmpty => arguments.IsEmpty;

    public bool SameAs(Substitution other) =>
        arguments.Count == other.Arguments.Count
        && arguments.All(pair =>
            SymbolEqualityComparer.Default.Equals(pair.Value, other.Arguments.GetValueOrDefault(pair.Key))
        );

    /// <summary>The substitution inside a method that is called from here.</summary>
    public Substitution Enter(IMethodSymbol callee)
    {
        var pairs = callee.OriginalDefinition.TypeParameters.Zip(callee.TypeArguments, (parameter, argument) =>
            (parameter, argument)
        );
        for (INamedTypeSymbol? type = callee.ContainingType; type is not null; type = type.ContainingType)
            pairs = pairs.Concat(
                type.OriginalDefinition.TypeParameters.Zip(type.TypeArguments, (parameter, argument) =>
                    (parameter, argument)
                )
            );
        var inner = (callee.MethodKind == MethodKind.LocalFunction ? arguments : arguments.Clear()).SetItems(
            pairs
                .Select(pair => new KeyValuePair<ISymbol, ITypeSymbol>(pair.parameter, Apply(pair.argument)))
                .Where(pair => !SymbolEqualityComparer.Default.Equals(pair.Key, pair.Value))
        );
        return Nesting.IsTooLarge(inner.Values)
            ? throw new NotModelledException(
                $"RgCheck cannot check '{callee.Name}' with type arguments that grow without end"
            )
            : new(compilation, inner);
    }

    public ITypeSymbol Apply(ITypeSymbol type) =>
        type switch
        {
            _ when IsEmpty => type,
            ITypeParameterSymbol => arguments.GetValueOrDefault(type) ?? type,
            IArrayTypeSymbol array => compilation.CreateArrayTypeSymbol(Apply(array.ElementType), array.Rank),
            IPointerTypeSymbol pointer => compilation.CreatePointerTypeSymbol(Apply(pointer.PointedAtType)),
            INamedTypeSymbol named => Apply(named),
            _ => type,
        };

    public INamedTypeSymbol Apply(INamedTypeSymbol type)
    {
        if (IsEmpty || !type.IsGenericType)
            return type;
        INamedTypeSymbol open = type.ContainingType is { } outer
            ? Apply(outer).GetTypeMembers(type.Name, type.Arity)[0]
            : type.OriginalDefinition;
        return type.Arity == 0 ? open : open.Construct([.. type.TypeArguments.Select(Apply)]);
    }
}
