using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics.Scenarios;

/// <summary>What a class that is marked <c>[Scenario]</c> declares, and whether the explorer can run that.</summary>
sealed class ScenarioShape(INamedTypeSymbol type, Options options)
{
    const int MostThreads = 30;

    public MemoryRules? Model { get; } = options.ModelFor(type) ?? Annotations.ModelOf(type, Annotations.Scenario);

    public int Threads => Marked(Annotations.Thread).Count();

    /// <summary>Null if there is no bound.</summary>
    public int? Preemptions =>
        Annotations
            .On(type, Annotations.Scenario)
            .SelectMany(attribute => attribute.NamedArguments)
            .FirstOrDefault(argument => argument.Key == nameof(Preemptions))
            .Value.Value as int?;

    /// <summary>Such as <c>Tests.Outer+Inner</c>.</summary>
    public string MetadataName => MetadataNameOf(type);

    /// <summary>What is wrong and where; null if nothing is.</summary>
    public (string Message, ISymbol At)? Fault()
    {
        foreach (IMethodSymbol method in Marked(Annotations.Thread).Concat(Marked(Annotations.Finally)))
        {
            if (Demand(method) is { } demand)
                return ($"'{method.Name}' is run by the scenario, so it must {demand}", method);
        }
        if (InheritedMethod() is { } inherited)
            return (
                $"the scenario '{type.Name}' inherits '{inherited.Name}', but runs only the methods that it declares; move it to the scenario, or take its attribute off",
                type
            );

        return Need() is { } need ? ($"the scenario '{type.Name}' needs {need}", type) : null;
    }

    static string? Demand(IMethodSymbol declared)
    {
        IMethodSymbol method = declared.PartialImplementationPart ?? declared;
        if (
            !method.Parameters.IsEmpty
            || method.Arity > 0
            || method.IsAbstract
            || method.IsExtern
            || method.IsPartialDefinition
        )
            return "have a body and take no parameters";
        if (method is { IsAsync: true, ReturnsVoid: true })
            return "return a Task or a ValueTask: nothing can wait for an 'async void' method";
        if (IsIterator(method))
            return "not be an iterator, whose body a call does not run";
        return null;
    }

    static bool IsIterator(IMethodSymbol method) =>
        method
            .DeclaringSyntaxReferences.SelectMany(reference =>
                reference.GetSyntax().DescendantNodes(node => node is not LocalFunctionStatementSyntax)
            )
            .Any(node => node is YieldStatementSyntax);

    string? Need()
    {
        bool hasConstructor = type.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty);
        if (!hasConstructor || type.IsGenericType || type.IsAbstract || Model is null)
            return "a memory model, a constructor with no parameters, and no type parameters";
        if (Threads is 0 or > MostThreads)
            return $"from 1 to {MostThreads} methods marked [Thread]";
        if (Preemptions < 0)
            return "a Preemptions of 0 or more; leave it out for no bound";
        return null;
    }

    IMethodSymbol? InheritedMethod()
    {
        for (INamedTypeSymbol? parent = type.BaseType; parent is not null; parent = parent.BaseType)
        {
            IEnumerable<IMethodSymbol> marked = Marked(parent, Annotations.Thread)
                .Concat(Marked(parent, Annotations.Finally));
            if (marked.FirstOrDefault() is { } method)
                return method;
        }

        return null;
    }

    IEnumerable<IMethodSymbol> Marked(string attribute) => Marked(type, attribute);

    static IEnumerable<IMethodSymbol> Marked(INamedTypeSymbol owner, string attribute) =>
        owner.GetMembers().OfType<IMethodSymbol>().Where(method => Annotations.Has(method, attribute));

    static string MetadataNameOf(INamespaceOrTypeSymbol symbol)
    {
        if (symbol.ContainingType is { } outer)
            return $"{MetadataNameOf(outer)}+{symbol.MetadataName}";
        if (symbol.ContainingNamespace is { IsGlobalNamespace: false } space)
            return $"{MetadataNameOf(space)}.{symbol.MetadataName}";
        return symbol.MetadataName;
    }
}
