using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;
using RgCheck.SourceGenerator.Binding;

namespace RgCheck.SourceGenerator;

/// <summary>The user's compilation with the clauses added, and the way from its syntax back to what the user wrote.</summary>
sealed class Sources(Semantics semantics, IReadOnlyDictionary<SyntaxTree, ClauseFile> clauseFiles)
{
    public Compilation Compilation => semantics.Compilation;

    public CancellationToken Cancellation => semantics.Cancellation;

    /// <summary>The user's files that have been looked into.</summary>
    public HashSet<SyntaxTree> Used { get; } = [];

    public bool Declares(ISymbol symbol) =>
        SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Compilation.Assembly);

    public bool IsClause(SyntaxNode syntax) => clauseFiles.ContainsKey(syntax.SyntaxTree);

    /// <summary>Each with the name of the generated method that holds it.</summary>
    public IEnumerable<(ClauseText Text, string Name)> ClausesOn(ISymbol symbol) =>
        clauseFiles
            .Values.OrderBy(file => file.Name, StringComparer.Ordinal)
            .SelectMany(file => file.Methods)
            .Where(each => each.Clause.IsOn(symbol));

    public SemanticModel ModelOf(SyntaxTree tree) => semantics.ModelOf(Use(tree));

    public SyntaxNode SyntaxOf(SyntaxReference reference)
    {
        Use(reference.SyntaxTree);
        return reference.GetSyntax(Cancellation);
    }

    public IOperation? OperationOf(SyntaxNode syntax) => ModelOf(syntax.SyntaxTree).GetOperation(syntax, Cancellation);

    public bool HasErrors(SyntaxNode syntax)
    {
        Use(syntax.SyntaxTree);
        return semantics.HasErrors(syntax);
    }

    public SourceSpan SpanOf(SyntaxNode syntax) => SpanOf(syntax.SyntaxTree, syntax.Span);

    public SourceSpan SpanOf(ISymbol symbol)
    {
        foreach (SyntaxReference part in symbol.ContainingType?.DeclaringSyntaxReferences ?? [])
            Use(part.SyntaxTree);
        return SpanOf(
            (symbol.IsImplicitlyDeclared && symbol.Locations.IsEmpty ? symbol.ContainingType! : symbol).Locations[0]
        );
    }

    public SourceSpan SpanOf(Location location) =>
        SpanOf(
            location.SourceTree ?? throw new InvalidOperationException("The symbol is not in source."),
            location.SourceSpan
        );

    SourceSpan SpanOf(SyntaxTree tree, TextSpan span) =>
        clauseFiles.TryGetValue(Use(tree), out ClauseFile? file)
            ? semantics.Files.SpanOf(file.Declaration.SyntaxTree, file.Original(span))
            : semantics.Files.SpanOf(tree, span);

    SyntaxTree Use(SyntaxTree tree)
    {
        Used.Add(clauseFiles.TryGetValue(tree, out ClauseFile? file) ? file.Declaration.SyntaxTree : tree);
        return tree;
    }
}
