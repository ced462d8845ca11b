using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.CodeFixes.Editing;

/// <summary>Spells the types of <c>System.Threading</c> in one file, and imports the namespace if that changes the meaning of no other name.</summary>
sealed class ThreadingNames(SemanticModel model, Layout layout, Splices splices, CancellationToken cancellation)
{
    bool? imported;

    public INamedTypeSymbol? Type(string name) =>
        model.Compilation.GetTypeByMetadataName($"{ThreadingUsing.Namespace}.{name}");

    public string Spell(string name, SyntaxNode at)
    {
        var visible = model.LookupSymbols(at.SpanStart, name: name);
        if (
            visible is [var only]
            && SymbolEqualityComparer.Default.Equals(only is IAliasSymbol alias ? alias.Target : only, Type(name))
        )
            return name;
        if (visible.IsEmpty && (imported ??= TryImport()))
            return name;
        bool systemBinds =
            model.LookupSymbols(at.SpanStart, name: "System")
            is [INamespaceSymbol { ContainingNamespace.IsGlobalNamespace: true }];
        return $"{(systemBinds ? "" : "global::")}{ThreadingUsing.Namespace}.{name}";
    }

    bool TryImport()
    {
        var root = model.SyntaxTree.GetCompilationUnitRoot(cancellation);
        var insertion = ThreadingUsing.Insertion(root, layout);
        if (
            model.LookupNamespacesAndTypes(insertion.Span.Start, name: "System")
                is not [INamespaceSymbol { ContainingNamespace.IsGlobalNamespace: true }]
            || RebindsAName(root, insertion)
        )
            return false;
        splices.Open(insertion.Span.Start, insertion.NewText!, root.FullSpan);
        return true;
    }

    /// <summary>The rules for hiding and ambiguity are many, so this lets the compiler bind the file with the directive in place.</summary>
    bool RebindsAName(CompilationUnitSyntax root, TextChange insertion)
    {
        var threading = Type("Interlocked")?.ContainingNamespace is { } own
            ? model.Compilation.GetCompilationNamespace(own)
            : null;
        var incoming = threading?.GetTypeMembers().Select(type => type.Name).ToImmutableHashSet() ?? [];
        var suspects = root.DescendantNodes()
            .OfType<SimpleNameSyntax>()
            .Where(name => incoming.Contains(name.Identifier.ValueText))
            .Select(name => (name.Span, Meaning: Meaning(model, name)))
            .Where(suspect => suspect.Meaning is not null)
            .ToList();
        if (suspects.Count == 0)
            return false;

        var tree = model.SyntaxTree.WithChangedText(model.SyntaxTree.GetText(cancellation).WithChanges(insertion));
        var changed = model.Compilation.ReplaceSyntaxTree(model.SyntaxTree, tree).GetSemanticModel(tree);
        return suspects.Any(suspect =>
        {
            int shift = suspect.Span.Start >= insertion.Span.Start ? insertion.NewText!.Length : 0;
            var name = tree.GetRoot(cancellation).FindToken(suspect.Span.Start + shift).Parent!;
            return Meaning(changed, name) != suspect.Meaning;
        });
    }

    string? Meaning(SemanticModel binder, SyntaxNode name) =>
        binder.GetSymbolInfo(name, cancellation).Symbol?.ToDisplayString();
}
