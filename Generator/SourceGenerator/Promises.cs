using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;
using RgCheck.SourceGenerator.Binding;

namespace RgCheck.SourceGenerator;

/// <summary>Reads what methods and locks promise of progress.</summary>
static class Promises
{
    /// <summary>An <c>ILock</c> is held to one promise for all its ways in and out.</summary>
    public static Promise Of(IMethodSymbol method) =>
        LockTypes.RoleOf(method) is null ? Written(method) : OfLock(method.ContainingType);

    /// <summary>What a verified caller may count on: nothing that rests on calls which it is not known to make.</summary>
    public static Promise ForCallers(IMethodSymbol method) =>
        AsksForCalls(method.ContainingType) ? Promise.None : Of(method);

    public static Promise ForClients(ITypeSymbol? gate) =>
        gate is not { TypeKind: TypeKind.Class } || AsksForCalls(gate) ? Promise.None : OfLock(gate);

    /// <summary>The name that the method's promise is <c>Given</c>.</summary>
    public static string? Given(ISymbol symbol) =>
        Annotations
            .On(symbol)
            .Where(attribute =>
                attribute.AttributeClass?.Name is Annotations.StarvationFree or Annotations.DeadlockFree
            )
            .SelectMany(attribute => attribute.NamedArguments)
            .Select(argument => argument.Value.Value as string)
            .FirstOrDefault(name => name is not null);

    static bool AsksForCalls(ITypeSymbol type) =>
        type.GetMembers().Any(member => Given(member) is not null || Annotations.Has(member, Annotations.Obligation));

    static Promise OfLock(ITypeSymbol type) =>
        type.GetMembers()
            .OfType<IMethodSymbol>()
            .Where(method => LockTypes.RoleOf(method) is not null)
            .Select(Written)
            .DefaultIfEmpty()
            .Max();

    static Promise Written(IMethodSymbol method) =>
        On(method) is not Promise.None and var own ? own
        : Entries.Is(method) && !Annotations.Has(method, Annotations.Teardown) ? On(method.ContainingType)
        : Promise.None;

    static Promise On(ISymbol symbol) =>
        Annotations.Has(symbol, Annotations.StarvationFree) ? Promise.StarvationFree
        : Annotations.Has(symbol, Annotations.DeadlockFree) ? Promise.DeadlockFree
        : Promise.None;
}
