using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>A property whose getter only reads a field, and which the JIT therefore inlines.</summary>
/// <param name="Field">The field that it reads.</param>
/// <param name="FieldName">Where the getter names the field; null for an auto-property.</param>
sealed record TrivialProperty(IFieldSymbol Field, ExpressionSyntax? FieldName)
{
    public static TrivialProperty? Of(IPropertyReferenceOperation reference)
    {
        var property = reference.Property;
        bool overridable =
            (property.IsVirtual || property.IsAbstract || property.IsOverride)
            && !property.IsSealed
            && !property.ContainingType.IsSealed;
        // An editor sees the source of other projects and a build does not, but both must give the same warnings.
        if (
            overridable
            || property.IsIndexer
            || property.RefKind != RefKind.None
            || !SymbolEqualityComparer.Default.Equals(
                property.ContainingAssembly,
                reference.SemanticModel?.Compilation.Assembly
            )
            || property.GetMethod?.DeclaringSyntaxReferences is not [var getter]
        )
            return null;

        var type = property.OriginalDefinition.ContainingType;
        var syntax = getter.GetSyntax();
        if (syntax is AccessorDeclarationSyntax { Body: null, ExpressionBody: null } or ParameterSyntax)
        {
            var backing = type.GetMembers()
                .OfType<IFieldSymbol>()
                .FirstOrDefault(field =>
                    SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, property.OriginalDefinition)
                );
            return backing is null ? null : new(backing, null);
        }

        var value = syntax switch
        {
            ArrowExpressionClauseSyntax arrow => arrow.Expression,
            AccessorDeclarationSyntax { ExpressionBody: { } arrow } => arrow.Expression,
            AccessorDeclarationSyntax { Body.Statements: [ReturnStatementSyntax only] } => only.Expression,
            _ => null,
        };
        return
            (value is MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } access ? access.Name : value)
                is IdentifierNameSyntax name
            && type.GetMembers(name.Identifier.ValueText) is [IFieldSymbol named]
            && SymbolEqualityComparer.Default.Equals(named.Type, property.OriginalDefinition.Type)
            ? new(named, value)
            : null;
    }

    public static bool HasAutomaticSetter(IPropertySymbol property) =>
        property.SetMethod?.DeclaringSyntaxReferences is [var setter]
        && setter.GetSyntax() is AccessorDeclarationSyntax { Body: null, ExpressionBody: null };
}
