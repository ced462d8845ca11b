using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.SourceGenerator.Binding;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.SourceGenerator;

/// <summary>Puts the scenarios of a compilation into the program model. Their code is lowered as the explorer reaches it.</summary>
public sealed class Scenarios(Compilation original)
{
    readonly Compilation compilation = original.AddSyntaxTrees(
        ModelLibrary.Parse((CSharpParseOptions)original.SyntaxTrees.First().Options)
    );

    SourceFiles Files => field ??= new(compilation);

    /// <summary>Null, with a finding, if the harness is malformed.</summary>
    public Scenario? Bind(
        INamedTypeSymbol declared,
        MemoryRules? setting,
        out Finding? problem,
        CancellationToken cancellation
    )
    {
        var sources = new Sources(new(compilation, cancellation, Files), new Dictionary<SyntaxTree, ClauseFile>());
        var program = new Procedures(sources, new(compilation));
        SyntaxNode syntax = declared.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        var type = (INamedTypeSymbol)sources.ModelOf(syntax.SyntaxTree).GetDeclaredSymbol(syntax, cancellation)!;
        IMethodSymbol[] Marked(string attribute) =>
            [.. type.GetMembers().OfType<IMethodSymbol>().Where(method => Annotations.Has(method, attribute))];
        (IMethodSymbol[] threads, IMethodSymbol[] ends) = (Marked(Annotations.Thread), Marked(Annotations.Finally));
        IMethodSymbol? constructor = type.InstanceConstructors.FirstOrDefault(each => each.Parameters.IsEmpty);
        MemoryRules? model = setting ?? Annotations.ModelOf(type, Annotations.Scenario);
        (string Message, ISymbol At)? fault =
            threads
                .Concat(ends)
                .FirstOrDefault(method => method is not { Parameters.IsEmpty: true, Arity: 0, IsAbstract: false })
                is { } odd
                ? ($"'{odd.Name}' is run by the scenario, so it must have a body and take no parameters", odd)
            : constructor is null || type.IsGenericType || type.IsAbstract || model is null
                ? (
                    $"the scenario '{type.Name}' needs a memory model, a constructor with no parameters, and no type parameters",
                    type
                )
            : threads.Length is 0 or > 30
                ? ($"the scenario '{type.Name}' needs from 1 to 30 methods marked [Thread]", type)
            : null;
        problem = fault is var (message, at) ? new(Rule.InvalidAnnotation, message, sources.SpanOf(at)) : null;
        Procedure Lower(IMethodSymbol method) => program.For(method, program.Identity);
        return problem is not null
            ? null
            : new(
                type.Name,
                sources.SpanOf(type),
                model!,
                VolatileTypes.HasOneWayBarriers(compilation),
                program.RuntimeTypes.Of(type),
                Lower(constructor!),
                [.. threads.Select(Lower)],
                [.. ends.Select(Lower)],
                name =>
                    program.RuntimeTypes.Of(
                        compilation.GetTypeByMetadataName("System." + name) ?? compilation.ObjectType
                    )
            );
    }
}
