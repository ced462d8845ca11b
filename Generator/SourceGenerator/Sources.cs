using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;
using RgCheck.SourceGenerator.Binding;

namespace RgCheck.SourceGenerator;

/// <summary>The user's compilation with the clauses added, and the way from its syntax back to what the user wrote.</summary>
sealed class Sources(Compilation compilation, IReadOnlyDictionary<SyntaxTree, ClauseFile> clauseFiles, CancellationToken cancellation, SourceFiles? known = null)
{
    const int LongestExcerpt = 80;

    readonly SourceFiles files = known ?? new(compilation);
    readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    readonly Dictionary<SyntaxTree, TextSpan[]> errors = [];

    public Compilation Compilation => compilation;

    public CancellationToken Cancellation => cancellation;

    public static string Excerpt(SyntaxNode syntax) => Excerpt(syntax.ToString());

    /// <summary>One short line, as a message needs it.</summary>
    public static string Excerpt(string text)
    {
        string line = string.Join(" ", text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= LongestExcerpt ? line : line.Substring(0, LongestExcerpt - 3) + "...";
    }

    public bool Declares(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, compilation.Assembly);

    public bool IsClause(SyntaxNode syntax) => clauseFiles.ContainsKey(syntax.SyntaxTree);

    /// <summary>Each with the name of the generated method that holds it.</summary>
    public IEnumerable<(ClauseText Text, string Name)> ClausesOn(ISymbol symbol) =>
        clauseFiles.Values.OrderBy(file => file.Name, StringComparer.Ordinal).SelectMany(file => file.Methods).Where(each => each.Clause.IsOn(symbol));

    public SemanticModel ModelOf(SyntaxTree tree) => models.TryGetValue(tree, out SemanticModel? model) ? model : models[tree] = compilation.GetSemanticModel(tree);

    public IOperation? OperationOf(SyntaxNode syntax) => ModelOf(syntax.SyntaxTree).GetOperation(syntax, cancellation);

    public bool HasErrors(SyntaxNode syntax)
    {
        if (!errors.TryGetValue(syntax.SyntaxTree, out TextSpan[]? spans))
        {
            errors[syntax.SyntaxTree] = spans = [.. ModelOf(syntax.SyntaxTree).GetDiagnostics(null, cancellation)
                .Where(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error).Select(diagnostic => diagnostic.Location.SourceSpan)];
        }
        return spans.Any(syntax.FullSpan.IntersectsWith);
    }

    public SourceSpan SpanOf(SyntaxNode syntax) => SpanOf(syntax.SyntaxTree, syntax.Span);

    public SourceSpan SpanOf(ISymbol symbol) => SpanOf((symbol.IsImplicitlyDeclared && symbol.Locations.IsEmpty ? symbol.ContainingType : symbol).Locations[0]);

    public SourceSpan SpanOf(Location location) => SpanOf(location.SourceTree ?? throw new InvalidOperationException("The symbol is not in source."), location.SourceSpan);

    SourceSpan SpanOf(SyntaxTree tree, TextSpan span) =>
        clauseFiles.TryGetValue(tree, out ClauseFile? file) ? files.SpanOf(file.Declaration.SyntaxTree, file.Original(span)) : files.SpanOf(tree, span);
}
