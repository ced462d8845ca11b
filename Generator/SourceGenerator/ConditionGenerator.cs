using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator.Binding;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.SourceGenerator;

/// <summary>
/// Writes two kinds of file for each annotated type: its specification strings as code, for the compiler to bind, and
/// its verification conditions, for the analyzer to discharge. It reports nothing itself and never calls the solver.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class ConditionGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<ImmutableArray<TypeDeclarationSyntax?>> Marked(string attribute) => context.SyntaxProvider.ForAttributeWithMetadataName(
            "RgCheck." + attribute, (_, _) => true, (marked, _) => marked.TargetNode.FirstAncestorOrSelf<TypeDeclarationSyntax>()).Collect();

        IncrementalValuesProvider<(string Name, string Text)> files = Marked(Annotations.Verified).Combine(Marked(Annotations.Fence)).Combine(Marked(Annotations.Ordered))
            .Combine(context.CompilationProvider)
            .SelectMany((input, cancellation) => Generate(input.Right, [.. input.Left.Left.Left, .. input.Left.Left.Right, .. input.Left.Right], cancellation));
        context.RegisterSourceOutput(files, (output, file) => output.AddSource(file.Name, SourceText.From(file.Text, Encoding.UTF8)));
    }

    static ImmutableArray<(string Name, string Text)> Generate(Compilation compilation, TypeDeclarationSyntax?[] marked, CancellationToken cancellation)
    {
        AnnotatedType[] types = [.. marked.OfType<TypeDeclarationSyntax>()
            .Select(declaration => compilation.GetSemanticModel(declaration.SyntaxTree).GetDeclaredSymbol(declaration, cancellation)).OfType<INamedTypeSymbol>()
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default).Select(type => new AnnotatedType(type, cancellation))];
        if (types.Length == 0)
            return [];
        // A generator cannot see its own output, so it binds the clauses in a compilation of its own.
        Dictionary<SyntaxTree, ClauseFile> clauses = types.SelectMany(type => type.Files).ToDictionary(file => file.Tree);
        var program = new Procedures(new(compilation.AddSyntaxTrees(clauses.Keys), clauses, cancellation));
        return
        [
            .. clauses.Values.Select(file => (file.Name, file.Text)),
            .. types.Select(type => (GeneratedNames.Conditions(type.Symbol), PlanWriter.Write(Plan(type, program)))),
        ];
    }

    static ProofPlan Plan(AnnotatedType type, Procedures program)
    {
        var subject = new Subject(type.Symbol.Name, program.Sources.SpanOf(type.Symbol), MemoryRules.DotNet, true, null, false);
        try
        {
            var binder = new TypeBinder(type, program);
            return binder.Bind() is { } bound ? ConditionBuilder.Build(bound, program.Sources.Cancellation) : ProofPlan.Refused(subject, binder.Findings);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            string cause = fault is InsufficientExecutionStackException ? "its code is nested too deeply" : $"of a fault in RgCheck ({Sources.Excerpt($"{fault.GetType().Name}: {fault.Message}")})";
            return ProofPlan.Refused(subject, [new(Rule.Unsupported, $"'{subject.Name}' cannot be checked, because {cause}", subject.Span)]);
        }
    }
}
