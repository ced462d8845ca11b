using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics;

/// <summary>Recognises RgCheck's annotations and library types by name, which costs no lookup in the compilation.</summary>
static class AnnotationNames
{
    public static AttributeData? Annotation(this ISymbol symbol, string attribute) =>
        symbol.GetAttributes().FirstOrDefault(data => data.AttributeClass.IsNamed("RgCheck", attribute));

    public static bool HasVerifiedAttribute(this ITypeSymbol type) => type.Annotation("VerifiedAttribute") is not null;

    /// <summary>A call of <c>Spec</c>. Neither it nor its arguments reach the assembly.</summary>
    public static bool IsSpecCall(this IOperation operation) =>
        operation is IInvocationOperation call && call.TargetMethod.ContainingType.IsNamed("RgCheck", "Spec");

    public static bool IsNamed(this ITypeSymbol? type, string space, string name) =>
        type is { ContainingType: null } && type.Name == name && type.ContainingNamespace?.ToDisplayString() == space;
}
