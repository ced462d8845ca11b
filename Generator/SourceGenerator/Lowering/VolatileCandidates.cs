using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Tells which plain accesses the barrier fix can rewrite with <c>Volatile</c>.</summary>
public static class VolatileCandidates
{
    /// <summary>Whether the reads and the writes of a writable variable can be rewritten, where they stand.</summary>
    /// <param name="returnsVoid">Whether the method around it does, so that an expression body is a statement.</param>
    public static (bool Reads, bool Writes) Of(IOperation variable, bool returnsVoid)
    {
        SyntaxNode syntax = variable.Syntax;
        bool isSpelledOut =
            syntax
            is IdentifierNameSyntax
                or MemberAccessExpressionSyntax
                or ElementAccessExpressionSyntax
                or PrefixUnaryExpressionSyntax;
        if (!isSpelledOut || variable.Type is not { } type || !VolatileTypes.Supports(type) || !IsVariable(variable))
            return (false, false);

        SyntaxNode outer = syntax.AncestorsAndSelf().First(node => node.Parent is not ParenthesizedExpressionSyntax);
        bool isInTuple = outer.Parent is ArgumentSyntax { Parent: TupleExpressionSyntax };
        if (isInTuple || outer.Ancestors().Any(node => node is ConditionalAccessExpressionSyntax))
            return (false, false);
        if (!IsWritten(outer))
            return (true, false);

        SyntaxNode update = outer.Parent!;
        if (
            outer != syntax
            || !StandsAlone(update, returnsVoid)
            || update.IsKind(SyntaxKind.CoalesceAssignmentExpression)
        )
            return (false, false);

        bool canRewrite =
            update.IsKind(SyntaxKind.SimpleAssignmentExpression)
            || (!type.IsReferenceType && variable.Descendants().All(CanRepeat));
        return (canRewrite, canRewrite);
    }

    /// <summary>Whether it is <c>*p</c> or <c>p[i]</c>, for which Roslyn has no kind of operation.</summary>
    public static bool IsDereference(IOperation operation) => Unsafe.IsDereference(operation);

    internal static PlaceTarget Mark(Emitter emitter, PlaceTarget target)
    {
        if (target.Reads == Strength.Volatile || target.IsReadOnly || emitter.PatternInput is not null)
            return target;

        (bool reads, bool writes) = Of(target.Source, emitter.Scope.Method is { ReturnsVoid: true });
        return target with
        {
            Reads = reads ? Strength.Upgradable : target.Reads,
            Writes = writes ? Strength.Upgradable : target.Writes,
        };
    }

    static bool IsWritten(SyntaxNode variable)
    {
        if (variable.Parent is AssignmentExpressionSyntax assignment)
            return assignment.Left == variable;
        return variable.Parent?.Kind()
            is SyntaxKind.PreIncrementExpression
                or SyntaxKind.PreDecrementExpression
                or SyntaxKind.PostIncrementExpression
                or SyntaxKind.PostDecrementExpression;
    }

    static bool IsVariable(IOperation operation) =>
        operation switch
        {
            IFieldReferenceOperation { Instance: { Type.IsValueType: true } structure } => IsVariable(structure),
            IFieldReferenceOperation
            or IArrayElementReferenceOperation
            or ILocalReferenceOperation
            or IParameterReferenceOperation
            or IInstanceReferenceOperation => true,
            _ => Unsafe.IsDereference(operation),
        };

    static bool StandsAlone(SyntaxNode expression, bool returnsVoid) =>
        expression.Parent switch
        {
            ExpressionStatementSyntax => true,
            ForStatementSyntax loop => loop.Incrementors.Contains(expression),
            ArrowExpressionClauseSyntax => returnsVoid,
            _ => false,
        };

    // Rewriting 'a[i]++' names the location twice.
    static bool CanRepeat(IOperation part) =>
        part.ConstantValue.HasValue
        || Unsafe.IsDereference(part)
        || part
            is IInstanceReferenceOperation
                or ILocalReferenceOperation { Local.RefKind: RefKind.None }
                or ILocalReferenceOperation { Type.TypeKind: TypeKind.Struct, Type.SpecialType: SpecialType.None }
                or IParameterReferenceOperation { Parameter.RefKind: RefKind.None }
                or IFieldReferenceOperation { Field.IsReadOnly: true }
                or IBinaryOperation { OperatorMethod: null }
                or IConversionOperation { OperatorMethod: null };
}
