using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Answers the explorer's questions about types from the compiler's symbols.</summary>
sealed class RuntimeTypes(Procedures program)
{
    readonly Dictionary<ISymbol, RuntimeType> types = new(SymbolEqualityComparer.Default);

    /// <summary>The override or implementation that runs on an instance of the type.</summary>
    public static IMethodSymbol? Target(ITypeSymbol type, IMethodSymbol method)
    {
        IMethodSymbol? slot =
            method.ContainingType.TypeKind == TypeKind.Interface
                ? type.FindImplementationForInterfaceMember(method.ConstructedFrom) as IMethodSymbol
                : method.ConstructedFrom;
        bool Overrides(IMethodSymbol? each) =>
            each is not null
            && (
                SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, slot?.OriginalDefinition)
                || Overrides(each.OverriddenMethod)
            );
        IMethodSymbol? found = null;
        for (ITypeSymbol? owner = type; owner is not null && slot is not null && found is null; owner = owner.BaseType)
            found = owner.GetMembers(slot.Name).OfType<IMethodSymbol>().FirstOrDefault(Overrides);
        return method.Arity == 0
            ? found ?? slot
            : (found ?? slot)?.ConstructedFrom.Construct([.. method.TypeArguments]);
    }

    public RuntimeType Of(ITypeSymbol type) =>
        types.TryGetValue(type, out RuntimeType? known) ? known : types[type] = new Symbolic(program, type);

    sealed class Symbolic(Procedures program, ITypeSymbol symbol) : RuntimeType
    {
        readonly Dictionary<object, Procedure?> targets = [];
        readonly Dictionary<RuntimeType, bool> supertypes = [];

        public override string Name =>
            symbol.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat).TrimEnd('?');

        ITypeSymbol Symbol => symbol;

        public override RuntimeType? Element =>
            symbol is IArrayTypeSymbol { ElementType: { IsReferenceType: true } element }
                ? program.RuntimeTypes.Of(element)
                : null;

        public override RuntimeType Underlying =>
            (symbol as INamedTypeSymbol)?.EnumUnderlyingType is { } integer ? program.RuntimeTypes.Of(integer) : this;

        public override bool HasOwnEquality =>
            symbol.BaseType is { } parent
            && (symbol.GetMembers("Equals").Any() || program.RuntimeTypes.Of(parent).HasOwnEquality);

        public override bool Is(RuntimeType other) =>
            supertypes.TryGetValue(other, out bool known)
                ? known
                : supertypes[other] = Converts(symbol, ((Symbolic)other).Symbol);

        public override Procedure? Resolve(object method) =>
            targets.TryGetValue(method, out Procedure? known)
                ? known
                : targets[method] =
                    (Target(symbol, (IMethodSymbol)method) ?? ThroughVariance((IMethodSymbol)method)) is { } target
                    && (program.Models?.For(target) ?? target) is var code
                    && program.Sources.Declares(code)
                        ? program.For(code, program.Identity.Enter(code))
                        : null;

        bool Converts(ITypeSymbol from, ITypeSymbol to) =>
            program.Sources.Compilation.ClassifyCommonConversion(from, to)
                is { IsImplicit: true, IsUserDefined: false } conversion
            && (conversion.IsIdentity || to.IsReferenceType);

        IMethodSymbol? ThroughVariance(IMethodSymbol method) =>
            symbol
                .AllInterfaces.Where(each => Converts(each, method.ContainingType))
                .SelectMany(each => each.GetMembers(method.Name).OfType<IMethodSymbol>())
                .Where(each =>
                    method.Arity == 0
                    && SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, method.OriginalDefinition)
                )
                .ToList()
                is [var only]
                ? Target(symbol, only)
                : null;
    }
}
