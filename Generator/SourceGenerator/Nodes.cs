using Microsoft.CodeAnalysis;

namespace RgCheck.SourceGenerator;

/// <summary>Recognises the types whose objects a proof can follow.</summary>
public static class Nodes
{
    /// <summary>Whether only the verified type around the class can get hold of its objects.</summary>
    public static bool IsNode(ITypeSymbol? type) =>
        type
            is {
                TypeKind: TypeKind.Class,
                DeclaredAccessibility: Accessibility.Private,
                IsRecord: false,
                BaseType.SpecialType: SpecialType.System_Object,
                Interfaces.IsEmpty: true,
                ContainingType: { } outer
            }
        && Annotations.Has(outer, Annotations.Verified)
        && !type.GetMembers().Any(member => member is IMethodSymbol { MethodKind: MethodKind.Destructor })
        && (type.IsSealed || !HasSubclass(outer, type.OriginalDefinition));

    /// <summary>A generic struct is unmanaged only once it has its type arguments.</summary>
    public static bool CanBeToken(INamedTypeSymbol type) =>
        IsNode(type)
        || (type is { IsValueType: true, IsRecord: false } && (type.IsUnmanagedType || type.IsGenericType));

    static bool HasSubclass(INamedTypeSymbol scope, ITypeSymbol parent) =>
        scope
            .GetTypeMembers()
            .Any(nested =>
                SymbolEqualityComparer.Default.Equals(nested.BaseType?.OriginalDefinition, parent)
                || HasSubclass(nested, parent)
            );
}
