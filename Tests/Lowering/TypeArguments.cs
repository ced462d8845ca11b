using Microsoft.CodeAnalysis;

namespace RgCheck.Tests.Lowering;

/// <summary>Instantiates generic code, since IL runs only so. Each method gives null if no type meets a constraint.</summary>
sealed class TypeArguments(Compilation compilation, IEnumerable<INamedTypeSymbol> declared)
{
    readonly ITypeSymbol[] candidates =
    [
        compilation.GetSpecialType(SpecialType.System_Int32),
        compilation.ObjectType,
        .. declared.Where(type => type is { IsGenericType: false, IsAbstract: false, IsStatic: false }),
    ];

    public INamedTypeSymbol? Fill(INamedTypeSymbol type)
    {
        INamedTypeSymbol? open = type.ContainingType is { } outer
            ? Fill(outer)?.GetTypeMembers(type.Name, type.Arity)[0]
            : type;
        if (open is null || open.Arity == 0)
            return open;
        return Choose(open.TypeParameters) is { } arguments ? open.Construct(arguments) : null;
    }

    public IMethodSymbol? Fill(IMethodSymbol method)
    {
        if (method.Arity == 0)
            return method;
        return Choose(method.TypeParameters) is { } arguments ? method.Construct(arguments) : null;
    }

    ITypeSymbol[]? Choose(IReadOnlyList<ITypeParameterSymbol> parameters)
    {
        ITypeSymbol[] chosen =
        [
            .. parameters.SelectMany(parameter => candidates.Where(type => Meets(type, parameter)).Take(1)),
        ];
        return chosen.Length == parameters.Count ? chosen : null;
    }

    bool Meets(ITypeSymbol type, ITypeParameterSymbol parameter) =>
        (type.IsValueType ? !parameter.HasReferenceTypeConstraint : !parameter.HasValueTypeConstraint)
        && parameter.ConstraintTypes.All(bound => compilation.HasImplicitConversion(type, bound));
}
