using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;
using RgCheck.SourceGenerator.Binding;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.SourceGenerator;

/// <summary>Puts a verified type into the program model again, after the generator has run, as the generator did.</summary>
public static class VerifiedTypes
{
    public static CheckedType? Bind(Compilation generated, INamedTypeSymbol type, CancellationToken cancellation)
    {
        string[] names =
        [
            .. type.DeclaringSyntaxReferences.Select((_, number) => GeneratedNames.Clauses(type, number)),
        ];
        ILookup<bool, SyntaxReference> parts = type.DeclaringSyntaxReferences.ToLookup(part =>
            names.Contains(SourceFiles.NameOf(part.SyntaxTree))
        );
        Compilation written = generated.RemoveSyntaxTrees(parts[true].Select(part => part.SyntaxTree));
        SyntaxNode declaration = parts[false].First().GetSyntax(cancellation);
        var annotated = new AnnotatedType(
            (INamedTypeSymbol)
                written.GetSemanticModel(declaration.SyntaxTree).GetDeclaredSymbol(declaration, cancellation)!,
            Annotations.ModelOf(type),
            cancellation
        );
        Dictionary<SyntaxTree, ClauseFile> clauses = annotated.Files.ToDictionary(file => file.Tree);
        return new TypeBinder(
            annotated,
            new Procedures(new(new(written.AddSyntaxTrees(clauses.Keys), cancellation), clauses))
        ).Bind();
    }
}
