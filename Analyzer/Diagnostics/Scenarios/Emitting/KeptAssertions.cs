using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic.Exploration;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics.Scenarios.Emitting;

/// <summary>Rewrites each <c>Spec.Assert</c> and <c>Debug.Assert</c> into calls of the <see cref="AssertionHooks"/>.</summary>
static class KeptAssertions
{
    public const string Method = "Assert";

    const string Hook = $"global::{AssertionHooks.Type}.";

    /// <summary>In a syntax that every version of C# has.</summary>
    const string HooksSource = $$"""
        static class {{AssertionHooks.Type}}
        {
            public static void {{AssertionHooks.Check}}(bool condition) { }
            public static bool {{AssertionHooks.Begin}}() { return false; }
            public static bool {{AssertionHooks.End}}(bool condition) { return condition; }
            public static void {{AssertionHooks.Ignore}}(bool result) { }
        }
        """;

    static readonly Wrapper AsOrdinaryCode = new($"{Hook}{AssertionHooks.Check}(", ")");

    static readonly Wrapper AsObserver = new(
        $"{Hook}{AssertionHooks.Ignore}({Hook}{AssertionHooks.Begin}() && {Hook}{AssertionHooks.End}(",
        "))"
    );

    public static SyntaxTree Hooks(CSharpParseOptions? language, CancellationToken cancellation) =>
        CSharpSyntaxTree.ParseText(HooksSource, language, $"<{AssertionHooks.Type}>", Encoding.UTF8, cancellation);

    /// <summary>Null if the operation is no assertion.</summary>
    public static ExpressionSyntax? ConditionOf(IOperation? operation)
    {
        if (operation is not IInvocationOperation { TargetMethod: { Name: Method } method } call)
            return null;
        if (!call.IsSpecCall() && !method.ContainingType.IsNamed("System.Diagnostics", "Debug"))
            return null;

        // The syntax of the argument's operation leaves out any parentheses around it.
        SyntaxNode? condition = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 0)?.Syntax;
        return condition?.FirstAncestorOrSelf<ArgumentSyntax>()?.Expression;
    }

    public static IEnumerable<TextChange> Edits(
        Compilation compilation,
        SyntaxTree tree,
        CancellationToken cancellation
    )
    {
        SemanticModel? model = null;
        Dictionary<SyntaxToken, string> replacements = [];
        foreach (var call in tree.GetRoot(cancellation).DescendantNodes().OfType<InvocationExpressionSyntax>())
        {
            // An assertion within the message of another goes with that message.
            if (call.Expression.GetLastToken().ValueText != Method || replacements.ContainsKey(call.GetFirstToken()))
                continue;

            model ??= compilation.GetSemanticModel(tree);
            IOperation? operation = model.GetOperation(call, cancellation);
            if (
                ConditionOf(operation) is { } condition
                && WrapperFor(operation!, condition, cancellation) is { } wrapper
            )
                Wrap(call, condition, wrapper, replacements);
        }
        return replacements.Select(each => new TextChange(each.Key.Span, each.Value));
    }

    /// <summary>Null for an assertion that stays compiled away.</summary>
    static Wrapper? WrapperFor(IOperation call, ExpressionSyntax condition, CancellationToken cancellation)
    {
        SemanticModel model = call.SemanticModel!;
        INamedTypeSymbol[] around =
        [
            .. condition
                .Ancestors()
                .OfType<TypeDeclarationSyntax>()
                .Select(type => model.GetDeclaredSymbol(type, cancellation))
                .OfType<INamedTypeSymbol>(),
        ];

        // The prover proves these, and they may read ghost state, which a scenario does not keep.
        if (call.IsSpecCall() && around.FirstOrDefault()?.HasVerifiedAttribute() == true)
            return null;
        if (around.Any(type => Annotations.Has(type, Annotations.Scenario)))
            return AsOrdinaryCode;
        return !call.IsSpecCall() && AssignsForLaterCode(model, condition) ? AsOrdinaryCode : AsObserver;
    }

    /// <summary>Under <c>DEBUG</c>, code may use the <c>x</c> of <c>Debug.Assert(TryGet(out var x))</c>. Then the condition must always run.</summary>
    static bool AssignsForLaterCode(SemanticModel model, ExpressionSyntax condition) =>
        condition.SyntaxTree.Options.PreprocessorSymbolNames.Contains("DEBUG")
        && model.AnalyzeDataFlow(condition) is { Succeeded: true, DataFlowsOut.IsEmpty: false };

    /// <summary>Replaces tokens and leaves what lies between them, so comments, directives and line ends all stay.</summary>
    static void Wrap(
        InvocationExpressionSyntax call,
        ExpressionSyntax condition,
        Wrapper wrapper,
        Dictionary<SyntaxToken, string> replacements
    )
    {
        foreach (SyntaxToken token in call.DescendantTokens().Where(token => !condition.Span.Contains(token.SpanStart)))
            replacements[token] = string.Concat(token.Text.Where(SyntaxFacts.IsNewLine));
        replacements[call.GetFirstToken()] = wrapper.Opening;
        replacements[call.GetLastToken()] = wrapper.Closing;
    }

    sealed record Wrapper(string Opening, string Closing);
}
