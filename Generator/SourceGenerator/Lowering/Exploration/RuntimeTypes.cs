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
        IMethodSymbol? slot = method.ContainingType.TypeKind == TypeKind.Interface ? type.FindImplementationForInterfaceMember(method.ConstructedFrom) as IMethodSymbol : method.ConstructedFrom;
        bool Overrides(IMethodSymbol? each) => each is not null && (SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, slot?.OriginalDefinition) || Overrides(each.OverriddenMethod));
        IMethodSymbol? found = null;
        for (ITypeSymbol? owner = type; owner is not null && slot is not null && found is null; owner = owner.BaseType)
            found = owner.GetMembers(slot.Name).OfType<IMethodSymbol>().FirstOrDefault(Overrides);
        return method.Arity == 0 ? found ?? slot : (found ?? slot)?.ConstructedFrom.Construct([.. method.TypeArguments]);
    }

    public RuntimeType Of(ITypeSymbol type) => types.TryGetValue(type, out RuntimeType? known) ? known : types[type] = new Symbolic(program, type);

    sealed class Symbolic(Procedures program, ITypeSymbol symbol) : RuntimeType
    {
        readonly Dictionary<object, Procedure?> targets = [];

        public override string Name => symbol.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat).TrimEnd('?');

        ITypeSymbol Symbol => symbol;

        public override bool Is(RuntimeType other) => program.Sources.Compilation.ClassifyCommonConversion(symbol, ((Symbolic)other).Symbol) is { IsImplicit: true, IsUserDefined: false } conversion
            && (conversion.IsIdentity || ((Symbolic)other).Symbol.IsReferenceType);

        public override Procedure? Resolve(object method) => targets.TryGetValue(method, out Procedure? known) ? known : targets[method] =
            Target(symbol, (IMethodSymbol)method) is { } target && (program.Models?.For(target) ?? target) is var code && program.Sources.Declares(code) ? program.For(code, program.Identity.Enter(code)) : null;
    }
}
