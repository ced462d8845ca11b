using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>Finds the lock that a call site takes or releases.</summary>
static class LockSites
{
    /// <summary>The lock of a call that the user wrote, of <c>Monitor</c> or <c>Lock</c>; null for any other.</summary>
    public static SyntaxNode? LockOf(IOperation operation)
    {
        if (operation is not IInvocationOperation { TargetMethod.ContainingType: var type } call)
            return null;
        if (type.IsNamed("System.Threading", "Monitor"))
            return call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 0)?.Value.Syntax;
        return type.IsNamed("System.Threading", "Lock") ? call.Instance?.Syntax : null;
    }

    /// <summary>The statement that is entered by a call which the compiler wrote; null if the site is no such call.</summary>
    public static LockStatementSyntax? EnteredAt(CodeSite site, SourceStatement statement) =>
        (site.Kind, site.Member) switch
        {
            (SiteKind.Call, "Enter") => statement.Node as LockStatementSyntax,
            (SiteKind.Call, "EnterScope") => ScopesAfter(statement).ElementAtOrDefault(site.Ordinal),
            _ => null,
        };

    /// <summary>
    /// A <c>lock</c> on a <c>System.Threading.Lock</c> has no sequence point, so its entry counts for the statement before it.
    /// If there is none, as at the start of an optimized method, it counts for the first statement within it.
    /// </summary>
    static IEnumerable<LockStatementSyntax> ScopesAfter(SourceStatement statement)
    {
        SyntaxNode? body = statement.Node.AncestorsAndSelf().OfType<BlockSyntax>().FirstOrDefault(IsBody);
        if (body is null)
            return [];

        bool isOptimized = statement.Model.Compilation.Options.OptimizationLevel == OptimizationLevel.Release;
        StatementSyntax? first = body.DescendantNodes()
            .OfType<StatementSyntax>()
            .FirstOrDefault(each => each is not (BlockSyntax or LockStatementSyntax));
        bool startsMethod = isOptimized && first is not null && first.SpanStart == statement.Span.Start;
        return body.DescendantNodes()
            .OfType<LockStatementSyntax>()
            .Where(each => startsMethod || each.SpanStart >= statement.Span.Start)
            .Where(each => statement.Model.GetTypeInfo(each.Expression).Type.IsNamed("System.Threading", "Lock"));
    }

    static bool IsBody(BlockSyntax block) =>
        block.Parent
            is BaseMethodDeclarationSyntax
                or AccessorDeclarationSyntax
                or AnonymousFunctionExpressionSyntax
                or LocalFunctionStatementSyntax;
}
