using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// Types of the base library, written in C# for the explorer. They join a copy of the user's compilation, and each
/// stands for the type of its name under <c>System</c> or <c>RgCheck</c>.
/// </summary>
sealed class ModelLibrary(Compilation compilation)
{
    const string Namespace = "RgCheckModels";

    public static IEnumerable<SyntaxTree> Parse(CSharpParseOptions options)
    {
        System.Reflection.Assembly assembly = typeof(ModelLibrary).Assembly;
        foreach (
            string name in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(Namespace, StringComparison.Ordinal))
                .OrderBy(name => name, StringComparer.Ordinal)
        )
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name));
            yield return CSharpSyntaxTree.ParseText(reader.ReadToEnd(), options, name, Encoding.UTF8);
        }
    }

    public static bool Contains(ISymbol symbol) => symbol.ContainingNamespace?.Name == Namespace;

    public INamedTypeSymbol? For(INamedTypeSymbol type)
    {
        if (
            SymbolEqualityComparer.Default.Equals(type.ContainingAssembly, compilation.Assembly)
            || !(IsInSystem(type.ContainingNamespace) || Annotations.IsOurs(type))
        )
            return null;
        INamedTypeSymbol? model = type.ContainingType is { } outer
            ? For(outer)?.GetTypeMembers(type.Name, type.Arity).FirstOrDefault()
            : compilation.Assembly.GetTypeByMetadataName($"{Namespace}.{type.MetadataName}");
        return type.Arity == 0 ? model : model?.Construct([.. type.TypeArguments]);
    }

    public IMethodSymbol? For(IMethodSymbol method)
    {
        IMethodSymbol? model = For(method.ContainingType)
            ?.GetMembers(method.ExplicitInterfaceImplementations.FirstOrDefault()?.Name ?? method.Name)
            .OfType<IMethodSymbol>()
            .FirstOrDefault(each =>
                each.Arity == method.Arity
                && each.IsStatic == method.IsStatic
                && each.OriginalDefinition.Parameters.Select(Shape)
                    .SequenceEqual(method.OriginalDefinition.Parameters.Select(Shape))
            );
        return method.Arity == 0 ? model : model?.Construct([.. method.TypeArguments]);
    }

    static bool IsInSystem(INamespaceSymbol? space) =>
        space is { IsGlobalNamespace: false }
        && (
            space.ContainingNamespace.IsGlobalNamespace ? space.Name == "System" : IsInSystem(space.ContainingNamespace)
        );

    static string Shape(IParameterSymbol parameter) =>
        (parameter.RefKind == RefKind.None ? "" : "ref ") + Shape(parameter.Type);

    static string Shape(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => Shape(array.ElementType) + "[]",
            ITypeParameterSymbol parameter => $"{parameter.TypeParameterKind}{parameter.Ordinal}",
            _ => type.MetadataName,
        };
}
