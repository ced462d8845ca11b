using Microsoft.CodeAnalysis.Text;
using RgCheck.Cli.Loading;
using RgCheck.Cli.Reports;
using RgCheck.CodeFixes;

namespace RgCheck.Cli;

/// <summary>Applies the barrier fix, and reports what is left.</summary>
static class Fixer
{
    // Two fixes of one piece of code may get in each other's way, and the second then fits in the next round.
    const int MostRounds = 3;

    public static async Task<ExitCode> RunAsync(
        List<Project> projects,
        bool onlyShows,
        Progress progress,
        CancellationToken cancellation
    )
    {
        Dictionary<string, Change> changed = [];
        Results left = new([], [], []);
        foreach (
            IGrouping<Solution, ProjectId> together in projects.GroupBy(
                project => project.Solution,
                project => project.Id
            )
        )
        {
            Task<Results> CheckAsync(Solution current) =>
                Results.OfAsync(together.Select(id => current.GetProject(id)!), progress, cancellation);
            Solution start = WithChanges(together.Key, changed);
            (Solution solution, Results results) = (start, await CheckAsync(start));
            for (
                int round = 0;
                round < MostRounds
                    && results.Problems.Any()
                    && await BarrierCodeFix.FixAllAsync(results.Found, cancellation) is { } next;
                round++
            )
                (solution, results) = (next, await CheckAsync(next));
            left = new(
                [.. left.Found, .. results.Found],
                [.. left.Suppressed, .. results.Suppressed],
                [.. left.Types.Union(results.Types)]
            );
            foreach (
                DocumentId id in solution
                    .GetChanges(start)
                    .GetProjectChanges()
                    .SelectMany(project => project.GetChangedDocuments(onlyGetDocumentsWithTextChanges: true))
            )
            {
                Document before = together.Key.GetDocument(id)!;
                changed[SafeFiles.Target(before.FilePath!)] = new(
                    before.FilePath!,
                    await before.GetTextAsync(cancellation),
                    await solution.GetDocument(id)!.GetTextAsync(cancellation)
                );
            }
        }

        (string Path, SourceFile Old, SourceFile New)[] files =
        [
            .. from change in changed.Values
            let old = SourceFile.Read(change.Path)
            select (change.Path, old, old.Edited(change.Path, change.Before.ToString(), change.After.ToString())),
        ];
        if (onlyShows)
        {
            foreach ((string path, SourceFile old, SourceFile edited) in files)
                Patch.Print(DiagnosticText.Short(path), old, edited);
            await Console.Error.WriteAsync(TextReport.Of(left.Problems));
            return left.ExitCode == ExitCode.Clean && files.Length > 0 ? ExitCode.Findings : left.ExitCode;
        }

        SafeFiles.Write([.. files.Select(file => (file.Path, file.New.Bytes))]);
        await Console.Out.WriteAsync(
            $"{string.Concat(files.Select(file => $"{DiagnosticText.Short(file.Path)}: barriers added\n"))}{TextReport.Of(left.Problems)}{Results.Count(files.Length, "file")} changed; {left.Summary}\n"
        );
        return left.ExitCode;
    }

    /// <summary>Projects that were loaded apart may share a file, and each must go on from the fixes of those before it.</summary>
    static Solution WithChanges(Solution solution, Dictionary<string, Change> changed) =>
        changed.Count == 0
            ? solution
            : solution
                .Projects.SelectMany(project => project.Documents)
                .Aggregate(solution, (current, document) =>
                    document.FilePath is { } path && changed.TryGetValue(SafeFiles.Target(path), out Change? change)
                        ? current.WithDocumentText(document.Id, change.After)
                        : current
                );

    sealed record Change(string Path, SourceText Before, SourceText After);
}
