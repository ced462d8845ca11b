using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace RgCheck.CodeFixes;

/// <summary>
/// Hands every diagnostic in scope to one fix. Diagnostics share edits, and Roslyn's batch fixer, which fixes each alone
/// and merges the texts, would repeat or drop those.
/// </summary>
sealed class UnionFixAllProvider(string title, UnionFixAllProvider.Fix fix) : FixAllProvider
{
    /// <summary>Returns null if it can fix none of the diagnostics.</summary>
    public delegate Task<Solution?> Fix(
        IReadOnlyList<(Project Project, Diagnostic Diagnostic)> diagnostics,
        CancellationToken cancellation
    );

    public override async Task<CodeAction?> GetFixAsync(FixAllContext fixAllContext)
    {
        var found = new List<(Project, Diagnostic)>();
        foreach (
            var project in fixAllContext.Scope == FixAllScope.Solution
                ? fixAllContext.Solution.Projects
                : [fixAllContext.Project]
        )
        {
            var diagnostics = fixAllContext is { Scope: FixAllScope.Document, Document: { } document }
                ? await fixAllContext.GetDocumentDiagnosticsAsync(document).ConfigureAwait(false)
                : await fixAllContext.GetAllDiagnosticsAsync(project).ConfigureAwait(false);
            found.AddRange(diagnostics.Select(diagnostic => (project, diagnostic)));
        }
        return
            found.Count > 0 && await fix(found, fixAllContext.CancellationToken).ConfigureAwait(false) is { } solution
            ? CodeAction.Create(title, _ => Task.FromResult(solution), fixAllContext.CodeActionEquivalenceKey)
            : null;
    }
}
