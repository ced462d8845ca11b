using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>
/// The constants, static methods and static readonly fields of a type whose code uses none of its state. What such a field
/// may lead to is for the proof to check, at its border.
/// </summary>
sealed class StatelessMembers(Compilation compilation)
{
    readonly ConcurrentDictionary<ISymbol, bool> verdicts = new(SymbolEqualityComparer.Default);

    public bool Contains(ISymbol member, CancellationToken cancellation) =>
        verdicts.GetOrAdd(member, _ => IsStateless(member, new(SymbolEqualityComparer.Default), cancellation));

    bool IsStateless(ISymbol member, HashSet<ISymbol> visited, CancellationToken cancellation)
    {
        if (
            member is IFieldSymbol { IsConst: true } or IMethodSymbol { MethodKind: MethodKind.LocalFunction }
            || !visited.Add(member)
        )
            return true;
        if (
            member
            is not (
                IMethodSymbol { IsStatic: true }
                or IFieldSymbol { IsStatic: true, IsReadOnly: true, Type: not IArrayTypeSymbol }
            )
        )
            return false;
        return Code(member, cancellation)
            .SelectMany(code => code.DescendantsAndSelf())
            .Where(Escape.Runs)
            .SelectMany(UsedMembers.Of)
            .Where(used => SymbolEqualityComparer.Default.Equals(used.ContainingType, member.ContainingType))
            .All(used => IsStateless(used, visited, cancellation));
    }

    /// <summary>A method's body; a field's initializer, and the static constructor if that mentions the field.</summary>
    IEnumerable<IOperation> Code(ISymbol member, CancellationToken cancellation)
    {
        if (member is IMethodSymbol method)
            return Declarations(method.PartialImplementationPart ?? method, cancellation);
        var constructors = member
            .ContainingType.StaticConstructors.SelectMany(constructor => Declarations(constructor, cancellation))
            .Where(body =>
                body.Descendants()
                    .OfType<IFieldReferenceOperation>()
                    .Any(use => SymbolEqualityComparer.Default.Equals(use.Field, member))
            );
        return Declarations(member, cancellation).Concat(constructors);
    }

    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness",
        "RS1030",
        Justification = "The member may be in another file of a partial type. Each is bound once, and only if a nested type uses it."
    )]
    IEnumerable<IOperation> Declarations(ISymbol member, CancellationToken cancellation) =>
        member
            .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation))
            .Select(syntax => syntax is VariableDeclaratorSyntax field ? field.Initializer : syntax)
            .Select(syntax =>
                syntax is null
                    ? null
                    : compilation.GetSemanticModel(syntax.SyntaxTree).GetOperation(syntax, cancellation)
            )
            .OfType<IOperation>();
}
