using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Logic.Memory;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>A type as the user annotated it, before its clauses are bound.</summary>
sealed class AnnotatedType
{
    public static readonly string[] ClauseKinds =
    [
        Annotations.Invariant,
        Annotations.Rely,
        Annotations.Guarantee,
        Annotations.Requires,
        Annotations.Ensures,
        Annotations.Atomic,
        Annotations.GuardedBy,
        Annotations.OwnedWhen,
        Annotations.LockInvariant,
    ];

    /// <param name="model">The model that a setting gives it, if one does.</param>
    public AnnotatedType(INamedTypeSymbol symbol, MemoryRules? model, CancellationToken cancellation)
    {
        Symbol = symbol;
        Declarations =
        [
            .. symbol
                .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation))
                .OfType<TypeDeclarationSyntax>(),
        ];
        IsVerified = Annotations.Has(symbol, Annotations.Verified);
        CanBeExtended = Declarations
            .SelectMany(declaration => declaration.AncestorsAndSelf())
            .OfType<TypeDeclarationSyntax>()
            .All(type => type.Modifiers.Any(SyntaxKind.PartialKeyword) && !type.Modifiers.Any(SyntaxKind.FileKeyword));
        if (!IsVerified || !CanBeExtended)
            return;
        Clauses =
        [
            .. from subject in symbol.GetMembers().Prepend(symbol).Concat(NodeMembers(symbol))
            where subject is not INamedTypeSymbol || SymbolEqualityComparer.Default.Equals(subject, symbol)
            from attribute in Annotations.On(subject)
            where ClauseKinds.Contains(attribute.AttributeClass?.Name) && attribute.ConstructorArguments.Length == 1
            let syntax = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax
            where syntax is { ArgumentList.Arguments.Count: 1 }
            select new ClauseText(symbol, subject, attribute, syntax, syntax.ArgumentList!.Arguments[0].Expression),
        ];
        PropertyDeclarationSyntax[] ghosts =
        [
            .. symbol
                .GetMembers()
                .OfType<IPropertySymbol>()
                .Where(property =>
                    property is { IsPartialDefinition: true, PartialImplementationPart: null }
                    && Annotations.Has(property, Annotations.Ghost)
                )
                .Select(property => property.DeclaringSyntaxReferences[0].GetSyntax(cancellation))
                .OfType<PropertyDeclarationSyntax>(),
        ];
        Files =
        [
            .. Declarations.Select(
                (declaration, number) =>
                    new ClauseFile(
                        symbol,
                        declaration,
                        number,
                        number == 0 && !Annotations.Has(symbol, Annotations.CheckedUnder) ? model : null,
                        Clauses.Where(clause => clause.Problem is null && declaration.Contains(clause.Syntax)),
                        ghosts.Where(declaration.Contains)
                    )
            ),
        ];
    }

    /// <summary>The fields and properties of the types nested in this one, whose guards speak of this one's state.</summary>
    public static IEnumerable<ISymbol> NodeMembers(INamedTypeSymbol type) =>
        type.GetTypeMembers()
            .Where(nested => !Annotations.Has(nested, Annotations.Verified))
            .SelectMany(nested => nested.GetMembers())
            .Where(member => member is IFieldSymbol or IPropertySymbol);

    public INamedTypeSymbol Symbol { get; }

    public ImmutableArray<TypeDeclarationSyntax> Declarations { get; }

    public bool IsVerified { get; }

    /// <summary>Whether a generated file can add members to it.</summary>
    public bool CanBeExtended { get; }

    public ImmutableArray<ClauseText> Clauses { get; } = [];

    public ImmutableArray<ClauseFile> Files { get; } = [];
}
