using Microsoft.CodeAnalysis;
using RgCheck.Logic.Memory;

namespace RgCheck.SourceGenerator;

/// <summary>Recognises RgCheck's attributes and <c>Spec</c> in the user's code.</summary>
public static class Annotations
{
    public const string Verified = "VerifiedAttribute";
    public const string CheckedUnder = "CheckedUnderAttribute";
    public const string Invariant = "InvariantAttribute";
    public const string Rely = "RelyAttribute";
    public const string Guarantee = "GuaranteeAttribute";
    public const string Requires = "RequiresAttribute";
    public const string Ensures = "EnsuresAttribute";
    public const string GuardedBy = "GuardedByAttribute";
    public const string OwnedWhen = "OwnedWhenAttribute";
    public const string LockInvariant = "LockInvariantAttribute";
    public const string Atomic = "AtomicAttribute";
    public const string Token = "TokenAttribute";
    public const string Teardown = "TeardownAttribute";
    public const string StarvationFree = "StarvationFreeAttribute";
    public const string DeadlockFree = "DeadlockFreeAttribute";
    public const string Obligation = "ObligationAttribute";
    public const string LockLevel = "LockLevelAttribute";
    public const string Scenario = "ScenarioAttribute";
    public const string Thread = "ThreadAttribute";
    public const string Finally = "FinallyAttribute";
    public const string Ghost = "GhostAttribute";
    public const string Fence = "FenceAttribute";
    public const string Ordered = "OrderedAttribute";

    public static IEnumerable<AttributeData> On(ISymbol symbol) =>
        symbol.GetAttributes().Where(attribute => IsOurs(attribute.AttributeClass));

    public static IEnumerable<AttributeData> On(ISymbol symbol, string name) =>
        On(symbol).Where(attribute => attribute.AttributeClass?.Name == name);

    public static bool Has(ISymbol symbol, string name) => On(symbol, name).Any();

    public static bool HasAny(ISymbol symbol) => On(symbol).Any();

    /// <summary>Whether the generator writes a plan for the type.</summary>
    public static bool IsChecked(INamedTypeSymbol type) => Has(type, Verified) || Requirements(type).Any();

    public static IEnumerable<AttributeData> Requirements(INamedTypeSymbol type) =>
        On(type, Ordered).Concat(type.GetMembers().SelectMany(member => On(member, Fence).Concat(On(member, Ordered))));

    /// <summary>The model of a verified type or a scenario; null for any other, or if the attribute names none.</summary>
    public static MemoryRules? ModelOf(ITypeSymbol? type, string attribute = Verified) =>
        type is not null
        && On(type, CheckedUnder).Concat(On(type, attribute)).FirstOrDefault()
            is { ConstructorArguments: [{ Value: int model }] }
            ? MemoryRules.All.ElementAtOrDefault(model)
            : null;

    /// <summary>A <c>[Ghost]</c> property that is a variable of the proof, though the compiler gives it no field.</summary>
    public static bool IsGhostStorage(ISymbol member) =>
        member is IPropertySymbol { IsPartialDefinition: true } && Has(member, Ghost);

    /// <summary>A verified class with atomic methods, of which verified callers see only the abstract state.</summary>
    public static bool IsLayer(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Class }
        && Has(type, Verified)
        && type.GetMembers().Any(member => Has(member, Atomic));

    public static string? SpecMember(ISymbol member) =>
        member.ContainingType is { Name: "Spec" } type && IsOurs(type) ? member.Name : null;

    public static bool IsOurs(INamedTypeSymbol? type) =>
        type
            is {
                ContainingType: null,
                ContainingNamespace: { Name: "RgCheck", ContainingNamespace.IsGlobalNamespace: true }
            };
}
