using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.SourceGenerator;
using RgCheck.SourceGenerator.Binding;
using RgCheck.Tests.Lowering.Compiled;

namespace RgCheck.Tests.Lowering;

/// <summary>Compares every method, accessor and constructor of a sample or a case.</summary>
static class WrittenCode
{
    /// <summary>False if the code does not compile, which some cases are about.</summary>
    public static bool Compare(CSharpCompilation written, Tally tally, int runs)
    {
        Dictionary<SyntaxTree, ClauseFile> clauses = TypesIn(written.Assembly.GlobalNamespace)
            .Where(Annotations.IsChecked)
            .SelectMany(type => new AnnotatedType(type, null, CancellationToken.None).Files)
            .ToDictionary(file => file.Tree);
        CSharpCompilation compilation = written.AddSyntaxTrees(clauses.Keys);
        if (compilation.GetDiagnostics().Any(CompiledAssembly.IsError))
            return false;

        var comparison = new Comparison(compilation, new(new(compilation, CancellationToken.None), clauses));
        INamedTypeSymbol[] types = [.. TypesIn(compilation.Assembly.GlobalNamespace)];
        var arguments = new TypeArguments(compilation, types);
        IEnumerable<IMethodSymbol> methods =
            from type in types
            from method in arguments.Fill(type)?.GetMembers().OfType<IMethodSymbol>() ?? []
            where IsWritten(method, clauses)
            select arguments.Fill(method);

        int seed = 0;
        foreach (IMethodSymbol method in methods.OfType<IMethodSymbol>())
            tally.Add(method, [.. comparison.Compare(method, seed++, runs)]);
        return true;
    }

    static bool IsWritten(IMethodSymbol method, Dictionary<SyntaxTree, ClauseFile> clauses) =>
        !method.Locations.Any(location => location.SourceTree is { } tree && clauses.ContainsKey(tree))
        && !Annotations.IsGhostStorage(method.AssociatedSymbol ?? method);

    static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol scope) =>
        scope
            .GetMembers()
            .OfType<INamespaceOrTypeSymbol>()
            .SelectMany(inner => inner is INamedTypeSymbol type ? TypesIn(inner).Prepend(type) : TypesIn(inner));
}
