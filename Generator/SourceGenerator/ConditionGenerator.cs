using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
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
    static readonly PlanHistory History = new();

    int built;

    /// <summary>How many plans it has had to build.</summary>
    public int Built => built;

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<ImmutableArray<TypeDeclarationSyntax?>> Marked(string attribute) =>
            context
                .SyntaxProvider.ForAttributeWithMetadataName(
                    "RgCheck." + attribute,
                    (_, _) => true,
                    (marked, _) => marked.TargetNode.FirstAncestorOrSelf<TypeDeclarationSyntax>()
                )
                .Collect();

        IncrementalValuesProvider<(string Name, string Text)> files = Marked(Annotations.Verified)
            .Combine(Marked(Annotations.Fence))
            .Combine(Marked(Annotations.Ordered))
            .Combine(context.CompilationProvider.Combine(context.AnalyzerConfigOptionsProvider))
            .SelectMany(
                (input, cancellation) =>
                    Generate(
                        input.Right.Left,
                        input.Right.Right,
                        [.. input.Left.Left.Left, .. input.Left.Left.Right, .. input.Left.Right],
                        cancellation
                    )
            );
        context.RegisterSourceOutput(files, (output, file) =>
            output.AddSource(file.Name, SourceText.From(file.Text, Encoding.UTF8))
        );
    }

    ImmutableArray<(string Name, string Text)> Generate(
        Compilation compilation,
        AnalyzerConfigOptionsProvider settings,
        TypeDeclarationSyntax?[] marked,
        CancellationToken cancellation
    )
    {
        (INamedTypeSymbol Symbol, Options Options)[] symbols =
        [
            .. marked
                .OfType<TypeDeclarationSyntax>()
                .GroupBy(declaration => declaration.SyntaxTree)
                .SelectMany(file =>
                    compilation.GetSemanticModel(file.Key) is var model
                        ? file.Select(declaration => model.GetDeclaredSymbol(declaration, cancellation))
                        : []
                )
                .OfType<INamedTypeSymbol>()
                .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
                .Select(type => (type, Options.For(settings, type))),
        ];
        if (symbols.Length == 0)
            return [];
        ImmutableArray<MemoryRules?> models = [.. symbols.Select(each => each.Options.ModelFor(each.Symbol))];
        AnnotatedType[] types =
        [
            .. symbols.Select((each, i) => new AnnotatedType(each.Symbol, models[i], cancellation)),
        ];

        // A generator cannot see its own output, so it binds the clauses in a compilation of its own.
        Dictionary<SyntaxTree, ClauseFile> clauses = types
            .SelectMany(type => type.Files)
            .ToDictionary(file => file.Tree);
        var semantics = new Lazy<Semantics>(() => new(compilation.AddSyntaxTrees(clauses.Keys), cancellation));
        var inputs = new PlanHistory.Inputs(compilation, models);
        (string, string) Conditions(AnnotatedType type)
        {
            (string name, SyntaxTree home) = (GeneratedNames.Conditions(type.Symbol), type.Declarations[0].SyntaxTree);
            if (History.Find(home, name, inputs) is { } known)
                return (name, known);
            Interlocked.Increment(ref built);
            var sources = new Sources(semantics.Value, clauses);
            string text = PlanWriter.Write(Plan(type, new(sources)));
            History.Add(home, name, inputs, sources.Used, text);
            return (name, text);
        }

        return
        [
            .. clauses.Values.Select(file => (file.Name, file.Text)),
            .. Threads.Map([.. types.Where((_, i) => symbols[i].Options.Verifies)], Conditions),
        ];
    }

    static ProofPlan Plan(AnnotatedType type, Procedures program)
    {
        var subject = new Subject(
            type.Symbol.Name,
            program.Sources.SpanOf(type.Symbol),
            MemoryRules.DotNet,
            true,
            null,
            false
        );
        try
        {
            var binder = new TypeBinder(type, program);
            return binder.Bind() is { } bound
                ? ConditionBuilder.Build(bound, program.Sources.Cancellation)
                : ProofPlan.Refused(subject, binder.Findings);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            string cause =
                fault is InsufficientExecutionStackException
                    ? "its code is nested too deeply"
                    : $"of a fault in RgCheck ({Excerpt.Of($"{fault.GetType().Name}: {fault.Message}")})";
            return ProofPlan.Refused(
                subject,
                [new(Rule.Unsupported, $"'{subject.Name}' cannot be checked, because {cause}", subject.Span)]
            );
        }
    }
}
