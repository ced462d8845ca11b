using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Logic.Exploration;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>
/// The source of one sequence point: a statement, the header of one, or an expression body. A PDB says no more than that,
/// so a site's own expression is found by its kind, its member, and how many like it come before it.
/// </summary>
sealed class SourceStatement
{
    readonly List<StatementPart> parts;

    public SourceStatement(SemanticModel model, TextSpan span)
    {
        Model = model;
        Span = span;
        Node = model.SyntaxTree.GetRoot().FindNode(span, getInnermostNodeForTie: true);
        parts = StatementParts.Of(model, Node, span);
    }

    public SemanticModel Model { get; }

    public TextSpan Span { get; }

    /// <summary>The smallest node that holds the span.</summary>
    public SyntaxNode Node { get; }

    public SyntaxTree Tree => Model.SyntaxTree;

    /// <summary>The call, if the statement is an assertion.</summary>
    public IOperation? Assertion
    {
        get
        {
            IOperation? call = Model.GetOperation((Node as ExpressionStatementSyntax)?.Expression ?? Node);
            return KeptAssertions.ConditionOf(call) is null ? null : call;
        }
    }

    /// <summary>Null if the compiler made the site up, or it cannot be told from others like it.</summary>
    public StatementPart? PartAt(CodeSite site)
    {
        List<StatementPart> alike = Alike(site);
        if (site.Ordinal < alike.Count)
            return alike[site.Ordinal];

        // The compiler may write one expression out more than once.
        return alike.Count == 1 ? alike[0] : null;
    }

    /// <summary>Where a diagnostic about the site sits, and what its message calls it.</summary>
    public (TextSpan Span, string Text) Describe(CodeSite site)
    {
        StatementPart? part = PartAt(site) ?? Alike(site).LastOrDefault();
        IOperation? whole = part is null ? Assertion : part.Whole;
        if (!IsAccess(site) && KeptAssertions.ConditionOf(whole) is { } condition)
            return (whole!.Syntax.Span, Excerpt.Of(condition));
        if (part is not null)
            return (part.Whole.Syntax.Span, Excerpt.Of(part.Named.Syntax));

        string name = StatementPart.NameInSource(site.Member);
        bool isNamed = IsAccess(site) && SyntaxFacts.IsValidIdentifier(name);
        return (Span, isNamed ? name : Excerpt.Of(Tree.GetText().ToString(Span).TrimEnd(';')));
    }

    /// <summary>The lock that a <c>lock</c> statement, or a call of <c>Monitor</c> or <c>Lock</c>, works on.</summary>
    public string? LockAt(CodeSite site)
    {
        if (site.Kind != SiteKind.Call)
            return null;
        if (PartAt(site)?.Whole is not IInvocationOperation call)
        {
            bool enters = site.Member is "Enter" or "EnterScope";
            return enters && Node is LockStatementSyntax statement ? Excerpt.Of(statement.Expression) : null;
        }

        INamedTypeSymbol type = call.TargetMethod.ContainingType;
        if (type.IsNamed("System.Threading", "Monitor"))
            return Excerpt.Of(call.Arguments.First(argument => argument.Parameter?.Ordinal == 0).Value.Syntax);
        return type.IsNamed("System.Threading", "Lock") && call.Instance is { } gate ? Excerpt.Of(gate.Syntax) : null;
    }

    static bool IsAccess(CodeSite site) => site.Kind is SiteKind.Read or SiteKind.Write or SiteKind.Update;

    List<StatementPart> Alike(CodeSite site)
    {
        string member = site.Kind == SiteKind.Throw ? "" : StatementPart.NameInSource(site.Member);
        List<StatementPart> alike = parts.FindAll(part => part.Kind == site.Kind && part.Member == member);

        // Optimized code may have no place for a ref local, and then names the variable that it refers to.
        if (
            alike.Count == 0
            && parts.FindAll(part => part.Kind == site.Kind && part.Member == CodeSite.Indirect) is [var only]
        )
            return [only];

        // A local is a field only if a closure or an async method holds it, so a true field of that name is likelier.
        return alike.TrueForAll(part => part.IsLocal) ? alike : alike.FindAll(part => !part.IsLocal);
    }
}
