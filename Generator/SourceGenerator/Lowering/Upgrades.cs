using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Tells which plain accesses the barrier fix can rewrite with <c>Volatile</c>.</summary>
static class Upgrades
{
    public static PlaceTarget Mark(Emitter emitter, PlaceTarget target)
    {
        SyntaxNode syntax = target.Source.Syntax;
        if (
            target.Reads == Strength.Volatile
            || target.IsReadOnly
            || target.Source.Type is not { } type
            || !VolatileTypes.Supports(type)
            || emitter.PatternInput is not null
            || syntax
                is not (
                    IdentifierNameSyntax
                    or MemberAccessExpressionSyntax
                    or ElementAccessExpressionSyntax
                    or PrefixUnaryExpressionSyntax
                )
            || !IsVariable(target.Source)
        )
        {
            return target;
        }
        SyntaxNode outer = syntax.AncestorsAndSelf().First(node => node.Parent is not ParenthesizedExpressionSyntax);
        if (
            outer.Parent is ArgumentSyntax { Parent: TupleExpressionSyntax }
            || outer.Ancestors().Any(node => node is ConditionalAccessExpressionSyntax)
        )
            return target;
        bool assigned = outer.Parent is AssignmentExpressionSyntax assignment && assignment.Left == outer;
        bool stepped =
            outer.Parent?.Kind()
            is SyntaxKind.PreIncrementExpression
                or SyntaxKind.PreDecrementExpression
                or SyntaxKind.PostIncrementExpression
                or SyntaxKind.PostDecrementExpression;
        if (!assigned && !stepped)
            return target with { Reads = Strength.Upgradable };
        bool rewritable =
            outer == syntax
            && StandsAlone(emitter, outer.Parent)
            && !outer.Parent.IsKind(SyntaxKind.CoalesceAssignmentExpression)
            && (
                outer.Parent.IsKind(SyntaxKind.SimpleAssignmentExpression)
                || (!type.IsReferenceType && target.Source.Descendants().All(CanRepeat))
            );
        return rewritable ? target with { Reads = Strength.Upgradable, Writes = Strength.Upgradable } : target;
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

    static bool StandsAlone(Emitter emitter, SyntaxNode? expression) =>
        expression?.Parent switch
        {
            ExpressionStatementSyntax => true,
            ForStatementSyntax loop => loop.Incrementors.Contains(expression),
            ArrowExpressionClauseSyntax => emitter.Scope.Method is { ReturnsVoid: true },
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
