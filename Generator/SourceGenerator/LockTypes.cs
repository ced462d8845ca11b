using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator;

/// <summary>Recognises locks, and the members by which a class implements <c>ILock</c>.</summary>
public static class LockTypes
{
    /// <summary><c>ILock</c>, if a value of the type is one.</summary>
    public static INamedTypeSymbol? Contract(ITypeSymbol? type) =>
        type switch
        {
            INamedTypeSymbol { Name: "ILock" } named when Annotations.IsOurs(named) => named,
            ITypeParameterSymbol parameter => parameter
                .ConstraintTypes.Select(Contract)
                .FirstOrDefault(found => found is not null),
            _ => type?.AllInterfaces.FirstOrDefault(each => each.Name == "ILock" && Annotations.IsOurs(each)),
        };

    public static LockKind KindOf(ITypeSymbol? type) =>
        Contract(type) is not null ? LockKind.Contract
        : IsThreadingLock(type) ? LockKind.Lock
        : LockKind.Monitor;

    public static bool IsProcessors(ITypeSymbol? type) =>
        type is INamedTypeSymbol { Name: "Processors" } named && Annotations.IsOurs(named);

    public static bool IsThreadingLock(ITypeSymbol? type) =>
        type is { Name: "Lock", ContainingType: null }
        && type.ContainingNamespace.ToDisplayString() == "System.Threading";

    /// <summary>The member of the type that stands for the interface's member of this name.</summary>
    public static ISymbol? Implementation(ITypeSymbol type, string name) =>
        Contract(type)?.GetMembers(name).FirstOrDefault() is not { } member ? null
        : SymbolEqualityComparer.Default.Equals(member.ContainingType, type) ? member
        : type.FindImplementationForInterfaceMember(member);

    public static bool Implements(ISymbol member, string name) =>
        SymbolEqualityComparer.Default.Equals(Implementation(member.ContainingType, name), member);

    /// <summary>A lock that needs no thread ids may also have a public <c>Enter()</c> and <c>Exit()</c>, which are held to the same contract.</summary>
    public static LockAction? RoleOf(IMethodSymbol method) =>
        new[] { LockAction.Enter, LockAction.Exit }
            .Cast<LockAction?>()
            .FirstOrDefault(role =>
                Implements(method, $"{role}")
                || (
                    method
                        is {
                            DeclaredAccessibility: Accessibility.Public,
                            IsStatic: false,
                            ReturnsVoid: true,
                            Parameters.IsEmpty: true,
                            Arity: 0,
                            ContainingType.TypeKind: TypeKind.Class
                        }
                    && method.Name == $"{role}"
                    && Contract(method.ContainingType) is not null
                )
            );
}
