using DiffPlex.Renderer;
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

    public static async Task<ExitCode> RunAsync(List<Project> projects, bool onlyShows, Progress progress, CancellationToken cancellation)
    {
        Dictionary<string, (SourceFile File, string Text)> changed = [];
        Results left = new([], []);
        foreach (IGrouping<Solution, ProjectId> together in projects.GroupBy(project => project.Solution, project => project.Id))
        {
            Task<Results> CheckAsync(Solution current) => Results.OfAsync(together.Select(id => current.GetProject(id)!), progress, cancellation);
            (Solution solution, Results results) = (together.Key, await CheckAsync(together.Key));
            for (int round = 0; round < MostRounds && results.Problems.Any() && await BarrierCodeFix.FixAllAsync(results.Found, cancellation) is { } next; round++)
                (solution, results) = (next, await CheckAsync(next));
            left = new([.. left.Found, .. results.Found], [.. left.Types, .. results.Types]);
            foreach (DocumentId id in solution.GetChanges(together.Key).GetProjectChanges().SelectMany(project => project.GetChangedDocuments(onlyGetDocumentsWithTextChanges: true)))
            {
                Document before = together.Key.GetDocument(id)!;
                changed[before.FilePath!] = Edit(before.FilePath!, await before.GetTextAsync(cancellation), await solution.GetDocument(id)!.GetTextAsync(cancellation));
            }
        }

        if (onlyShows)
        {
            foreach ((string path, (SourceFile file, string text)) in changed)
                await Console.Out.WriteAsync(UnidiffRenderer.GenerateUnidiff(file.Text, text, DiagnosticText.Short(path), DiagnosticText.Short(path), ignoreWhitespace: false));
            await Console.Error.WriteAsync(TextReport.Of(left.Problems));
            return left.ExitCode == ExitCode.Clean && changed.Count > 0 ? ExitCode.Findings : left.ExitCode;
        }

        SafeFiles.Write([.. changed.Select(each => (each.Key, each.Value.File.Encode(each.Value.Text)))]);
        await Console.Out.WriteAsync($"{string.Concat(changed.Keys.Select(path => $"{DiagnosticText.Short(path)}: barriers added\n"))}{TextReport.Of(left.Problems)}{Results.Count(changed.Count, "file")} changed; {left.Summary}\n");
        return left.ExitCode;
    }

    /// <summary>Makes the changes in the file's own text, since a project may have read a legacy code page in another way.</summary>
    static (SourceFile File, string Text) Edit(string path, SourceText before, SourceText after)
    {
        SourceFile file = SourceFile.Read(path);
        bool isLegacy = file.Encoding.IsSingleByte;
        if (file.Text.Length != before.Length || !file.Text.Select((letter, i) => letter == before[i] || (isLegacy && !char.IsAscii(letter))).All(same => same))
            throw new InputException($"'{path}' changed while it was checked, so no file is fixed");
        if (!isLegacy)
            return (file, after.ToString());
        Dictionary<char, char> asRead = Enumerable.Range(0, before.Length).DistinctBy(i => before[i]).ToDictionary(i => before[i], i => file.Text[i]);
        string text = string.Concat(after.ToString().Select(letter => asRead.GetValueOrDefault(letter, letter)));
        return file.Text.Select((letter, i) => asRead[before[i]] == letter).All(same => same) && text.All(letter => letter <= byte.MaxValue)
            ? (file, text)
            : throw new InputException($"'{path}' cannot be written back in its code page, so no file is fixed; save it as UTF-8");
    }
}
