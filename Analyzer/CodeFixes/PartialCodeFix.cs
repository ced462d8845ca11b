using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;

namespace RgCheck.CodeFixes;

/// <summary>Makes an annotated type partial, and the types around it, so that the generator can add to it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(PartialCodeFix)), Shared]
public sealed class PartialCodeFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Rule.InvalidAnnotation.Id()];

    public override FixAllProvider GetFixAllProvider() =>
        new UnionFixAllProvider("Add 'partial' wherever it is missing", FixAsync);

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            if (
                await FixAsync([(context.Document.Project, diagnostic)], context.CancellationToken)
                    .ConfigureAwait(false) is
                { } solution
            )
                context.RegisterCodeFix(
                    CodeAction.Create("Add 'partial'", _ => Task.FromResult(solution), nameof(PartialCodeFix)),
                    diagnostic
                );
        }
    }

    static async Task<Solution?> FixAsync(
        IReadOnlyList<(Project Project, Diagnostic Diagnostic)> diagnostics,
        CancellationToken cancellation
    )
    {
        Solution? solution = null;
        var byDocument = diagnostics
            .Where(found => found.Diagnostic.Properties.ContainsKey(FixProperties.MissingPartial))
            .GroupBy(
                found => DocumentOf(found.Project, found.Diagnostic.Location),
                found => found.Diagnostic.Location.SourceSpan
            );
        foreach (var names in byDocument)
        {
            if (
                names.Key is not { } document
                || await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false) is not { } root
            )
                continue;
            var changes = names
                .SelectMany(name => TypesAround(root, name))
                .Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword))
                .Select(type => type.Keyword.SpanStart)
                .Distinct()
                .OrderBy(position => position)
                .Select(position => new TextChange(new TextSpan(position, 0), "partial "))
                .ToList();
            if (changes.Count == 0)
                continue;
            var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
            solution = (solution ?? document.Project.Solution).WithDocumentText(document.Id, text.WithChanges(changes));
        }
        return solution;
    }

    // A diagnostic that a generator reports names its file, but has no syntax tree.
    static Document? DocumentOf(Project project, Location location) =>
        project.GetDocument(location.SourceTree)
        ?? project.Documents.FirstOrDefault(document => document.FilePath == location.GetLineSpan().Path);

    static IEnumerable<TypeDeclarationSyntax> TypesAround(SyntaxNode root, TextSpan name) =>
        root.FullSpan.Contains(name)
        && root.FindToken(name.Start) is { Parent: TypeDeclarationSyntax type } token
        && token == type.Identifier
            ? type.AncestorsAndSelf().OfType<TypeDeclarationSyntax>()
            : [];
}
