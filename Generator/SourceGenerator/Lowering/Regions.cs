using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// The stretches of a body that are not ordinary code. The control-flow graph spreads an argument over several blocks
/// and keeps calls that the compiler drops, so these are told apart by their place in the source.
/// </summary>
sealed class Regions
{
    readonly List<(TextSpan Span, Mode Mode)> modes = [];
    readonly List<(IInvocationOperation Call, int Block)> skipped = [];
    readonly Mode everywhere;

    public Regions(ControlFlowGraph graph, Mode everywhere, bool constructs)
    {
        this.everywhere = everywhere;
        foreach (BasicBlock block in graph.Blocks)
        {
            foreach (IOperation operation in OperationsOf(block).SelectMany(root => root.DescendantsAndSelf()))
            {
                if (operation is IInvocationOperation call)
                    Classify(call, block.Ordinal);
                else if (
                    constructs
                    && operation is IExpressionStatementOperation { Syntax: ExpressionStatementSyntax statement }
                    && SetsGhost(graph, statement)
                )
                    modes.Add((statement.Span, Mode.Ghost | Mode.Compiled));
            }
        }
    }

    public static IEnumerable<IOperation> OperationsOf(BasicBlock block) =>
        block.BranchValue is { } value ? block.Operations.Add(value) : block.Operations;

    public static bool IsLoopClause(string? name) => name is "Invariant" or "Decreases" or "WaitsFor";

    public Mode ModeOf(TextSpan span) =>
        modes.Where(region => region.Span.Contains(span)).Aggregate(everywhere, (mode, region) => mode | region.Mode);

    /// <summary>The call around the syntax, with its block, if it is a loop's clause or the compiler drops it.</summary>
    public (IInvocationOperation Call, int Block)? Skipping(SyntaxNode syntax) =>
        skipped
            .Where(each => DroppedWith(each.Call.Syntax).Span.Contains(syntax.Span))
            .Cast<(IInvocationOperation, int)?>()
            .FirstOrDefault();

    /// <summary>All that goes with a call. In <c>a?.M()</c> that includes <c>a</c>.</summary>
    static SyntaxNode DroppedWith(SyntaxNode call) =>
        call.Parent switch
        {
            ConditionalAccessExpressionSyntax access when access.WhenNotNull == call => DroppedWith(access),
            ExpressionStatementSyntax statement => statement,
            _ => call,
        };

    void Classify(IInvocationOperation call, int block)
    {
        string? name = Annotations.SpecMember(call.TargetMethod);
        TextSpan arguments = (call.Syntax as InvocationExpressionSyntax)?.ArgumentList.Span ?? call.Syntax.Span;
        if (IsLoopClause(name) || (name is null && IsDropped(call)))
            skipped.Add((call, block));
        else if (name is "Old")
            modes.Add((call.Syntax.Span, Mode.Old));
        else if (name is "StartList" or "Link" or "Unlink" or "At" or "Ghost" or "Assert" or "Assume" or "Bound")
            modes.Add((arguments, name is "Ghost" ? Mode.Ghost : Mode.Specification));
    }

    // A constructor may set a ghost field as its initializer would.
    static bool SetsGhost(ControlFlowGraph graph, ExpressionStatementSyntax statement) =>
        statement.Expression is AssignmentExpressionSyntax assignment
        && graph.OriginalOperation.SemanticModel?.GetSymbolInfo(assignment.Left).Symbol is { } target
        && Annotations.Has(target, Annotations.Ghost);

    static bool IsDropped(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (method is { IsPartialDefinition: true, PartialImplementationPart: null })
            return true;
        while (method.OverriddenMethod is { } overridden)
            method = overridden;
        string[] symbols =
        [
            .. method
                .GetAttributes()
                .Where(attribute =>
                    attribute.AttributeClass?.ToDisplayString() == "System.Diagnostics.ConditionalAttribute"
                )
                .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value)
                .OfType<string>(),
        ];
        return symbols.Length > 0 && !symbols.Any(symbol => IsDefined(call.Syntax.SyntaxTree, symbol));
    }

    static bool IsDefined(SyntaxTree tree, string symbol) =>
        tree.GetRoot()
            .GetLeadingTrivia()
            .Select(trivia => trivia.GetStructure())
            .Aggregate(tree.Options.PreprocessorSymbolNames.Contains(symbol), (defined, directive) => directive switch
                {
                    DefineDirectiveTriviaSyntax { IsActive: true } define when define.Name.ValueText == symbol => true,
                    UndefDirectiveTriviaSyntax { IsActive: true } undefine when undefine.Name.ValueText == symbol =>
                        false,
                    _ => defined,
                });
}
