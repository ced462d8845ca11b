using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Engine.Scenarios;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>The edits that the code fix can make at a site: an access becomes stronger, or a statement gets a fence.</summary>
static class SourceEdits
{
    public static IEnumerable<SourceEdit> At(BarrierSite site, SourceStatement statement, MemoryRules model) =>
        site.Site.Kind == SiteKind.Statement ? Fences(site.Site, statement, model) : Upgrades(site, statement, model);

    static IEnumerable<SourceEdit> Upgrades(BarrierSite site, SourceStatement statement, MemoryRules model)
    {
        if (statement.PartAt(site.Site) is not { } access)
            return [];
        return UsefulBarriers
            .Upgrades(site, model)
            .Where(kind => CanRewrite(access, kind, statement.Model))
            .Select(kind => new SourceEdit(kind, Placement.At, access.Whole.Syntax.Span));
    }

    static bool CanRewrite(StatementPart access, BarrierKind kind, SemanticModel model)
    {
        if (kind is BarrierKind.AcquireOrdering or BarrierKind.ReleaseOrdering)
            return access.Whole is IInvocationOperation call
                && call.TargetMethod.ContainingType.IsNamed("RgCheck", "Atomic");

        IMethodSymbol? method = MethodAround(access.Whole.Syntax, model);
        if (access.Whole != access.Named || !IsWritable(access.Named, method))
            return false;

        (bool reads, bool writes) = VolatileCandidates.Of(access.Named, method is { ReturnsVoid: true });
        return kind == BarrierKind.VolatileRead ? reads : writes;
    }

    /// <summary>Whether the code fix can pass the variable by <c>ref</c>.</summary>
    static bool IsWritable(IOperation variable, IMethodSymbol? method) =>
        variable switch
        {
            IFieldReferenceOperation { Field.IsReadOnly: true } => false,
            IFieldReferenceOperation { Instance: IInstanceReferenceOperation self } => self.ReferenceKind
                == InstanceReferenceKind.ContainingTypeInstance
                && method is not { IsReadOnly: true },
            IFieldReferenceOperation { Instance: { Type.IsValueType: true } structure } => structure
                is ILocalReferenceOperation { Local.RefKind: RefKind.None }
                || IsWritable(structure, method),
            ILocalReferenceOperation local => local.Local.RefKind == RefKind.Ref,
            IParameterReferenceOperation parameter => parameter.Parameter.RefKind
                is RefKind.None
                    or RefKind.Ref
                    or RefKind.Out,
            _ => true,
        };

    static IEnumerable<SourceEdit> Fences(CodeSite site, SourceStatement statement, MemoryRules model)
    {
        if (Anchor(statement) is not { } anchor)
            yield break;

        // Code that comes back to a statement, as after the arm of a switch expression, has a further site for it.
        bool isAtStart = site.Ordinal == 0 && statement.Span.Start == anchor.SpanStart;
        bool isAtEnd = EndsWith(anchor, statement) && RunsToItsEnd(anchor, statement.Model);
        bool hasOneWayBarriers = VolatileTypes.HasOneWayBarriers(statement.Model.Compilation);
        foreach (BarrierKind kind in UsefulBarriers.Fences(model, hasOneWayBarriers))
        {
            if (isAtStart)
                yield return new(kind, Placement.Before, anchor.Span);
            if (isAtEnd)
                yield return new(kind, Placement.After, anchor.Span);
        }
    }

    /// <summary>The statement or the expression body beside which a fence can be written; null if there is none.</summary>
    static SyntaxNode? Anchor(SourceStatement statement)
    {
        SyntaxNode node = statement.Node;
        if (node is VariableDeclaratorSyntax or VariableDeclarationSyntax)
            node = node.AncestorsAndSelf().OfType<VariableDeclarationSyntax>().First().Parent!;
        if (node.Parent is GlobalStatementSyntax || statement.Assertion is not null)
            return null;

        bool takesFence = node switch
        {
            LocalDeclarationStatementSyntax declaration => declaration.UsingKeyword.IsKind(SyntaxKind.None),
            ExpressionStatementSyntax or IfStatementSyntax or ReturnStatementSyntax or SwitchStatementSyntax => true,
            ExpressionSyntax { Parent: ArrowExpressionClauseSyntax body } => body.Parent
                is MethodDeclarationSyntax
                    or not BaseMethodDeclarationSyntax,
            _ => false,
        };
        return takesFence ? node : null;
    }

    /// <summary>A declaration of several variables has a sequence point for each.</summary>
    static bool EndsWith(SyntaxNode anchor, SourceStatement statement)
    {
        SyntaxNode last = (anchor as LocalDeclarationStatementSyntax)?.Declaration ?? anchor;
        return statement.Span.End >= last.Span.End;
    }

    /// <summary>Whether the end of the sequence point's code is the place where a fence after the anchor would run.</summary>
    static bool RunsToItsEnd(SyntaxNode anchor, SemanticModel model)
    {
        bool isSplit = anchor
            .DescendantNodesAndSelf(node => node is not AnonymousFunctionExpressionSyntax)
            .Any(node => node is AwaitExpressionSyntax or SwitchExpressionSyntax);
        if (isSplit)
            return false;

        return anchor switch
        {
            LocalDeclarationStatementSyntax => true,
            ExpressionStatementSyntax statement => AlwaysCompletes(statement.Expression),
            ExpressionSyntax body => MethodAround(body, model) is { ReturnsVoid: true } && AlwaysCompletes(body),
            _ => false,
        };
    }

    static bool AlwaysCompletes(ExpressionSyntax expression) =>
        expression.Kind()
            is not (
                SyntaxKind.ConditionalAccessExpression
                or SyntaxKind.CoalesceAssignmentExpression
                or SyntaxKind.ThrowExpression
            );

    static IMethodSymbol? MethodAround(SyntaxNode node, SemanticModel model) =>
        model.GetEnclosingSymbol(node.SpanStart) as IMethodSymbol;
}

/// <summary>A <see cref="BarrierEdit"/> within a file that is already known.</summary>
sealed record SourceEdit(BarrierKind Kind, Placement Placement, TextSpan Span);
