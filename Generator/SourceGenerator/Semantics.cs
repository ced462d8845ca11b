using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.SourceGenerator;

/// <summary>What the compiler says of one compilation, asked once. Any thread may use it.</summary>
sealed class Semantics(Compilation compilation, CancellationToken cancellation, SourceFiles? known = null)
{
    readonly ConcurrentDictionary<SyntaxTree, SemanticModel> models = new();
    readonly ConcurrentDictionary<SyntaxNode, TextSpan[]> errors = new();

    public Compilation Compilation => compilation;

    public CancellationToken Cancellation => cancellation;

    public SourceFiles Files { get; } = known ?? new(compilation);

    public SemanticModel ModelOf(SyntaxTree tree) => models.GetOrAdd(tree, each => compilation.GetSemanticModel(each));

    public bool HasErrors(SyntaxNode syntax)
    {
        // One question covers a whole type, and none has to bind the rest of a long file.
        SyntaxNode around = syntax
            .AncestorsAndSelf()
            .LastOrDefault(node => node is Microsoft.CodeAnalysis.CSharp.Syntax.BaseTypeDeclarationSyntax)
            ?? syntax;
        return errors
            .GetOrAdd(around, node =>
                [
                    .. ModelOf(node.SyntaxTree)
                        .GetDiagnostics(node.FullSpan, cancellation)
                        .Where(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error)
                        .Select(diagnostic => diagnostic.Location.SourceSpan),
                ]
            )
            .Any(syntax.FullSpan.IntersectsWith);
    }
}
