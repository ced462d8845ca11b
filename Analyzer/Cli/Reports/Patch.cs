using System.Text;
using DiffPlex;
using DiffPlex.Chunkers;
using DiffPlex.Model;
using RgCheck.Cli.Loading;

namespace RgCheck.Cli.Reports;

/// <summary>A unified diff that <c>patch</c> and <c>git apply</c> accept. DiffPlex's own renderer drops the line ends.</summary>
static class Patch
{
    const int Context = 3;

    public static void Print(string path, SourceFile old, SourceFile edited)
    {
        string mark = old.Encoding is UTF8Encoding { Preamble.IsEmpty: false } ? "\uFEFF" : "";
        (string header, string hunks) = (
            $"--- {path}\n+++ {path}\n",
            string.Concat(Hunks(mark + old.Text, mark + edited.Text))
        );
        if (!Console.IsOutputRedirected)
        {
            Console.Out.Write(header + hunks);
            return;
        }
        using Stream output = Console.OpenStandardOutput();
        output.Write([
            .. Encoding.UTF8.GetBytes(header),
            .. (old.Encoding.IsSingleByte ? old.Encoding : Encoding.UTF8).GetBytes(hunks),
        ]);
    }

    static IEnumerable<string> Hunks(string old, string edited)
    {
        DiffResult diff = Differ.Instance.CreateDiffs(
            old,
            edited,
            ignoreWhiteSpace: false,
            ignoreCase: false,
            new CustomFunctionChunker(Lines)
        );
        (string[] before, string[] after) = ([.. diff.PiecesOld], [.. diff.PiecesNew]);
        for (int i = 0; i < diff.DiffBlocks.Count; )
        {
            DiffBlock first = diff.DiffBlocks[i];
            int lead = Math.Min(Context, first.DeleteStartA),
                start = first.DeleteStartA - lead,
                at = start,
                growth = 0;
            var lines = new StringBuilder();
            for (; i < diff.DiffBlocks.Count && diff.DiffBlocks[i].DeleteStartA - at <= 2 * Context; i++)
            {
                DiffBlock block = diff.DiffBlocks[i];
                lines
                    .Append(Marked(' ', before[at..block.DeleteStartA]))
                    .Append(Marked('-', before.Skip(block.DeleteStartA).Take(block.DeleteCountA)))
                    .Append(Marked('+', after.Skip(block.InsertStartB).Take(block.InsertCountB)));
                (at, growth) = (
                    block.DeleteStartA + block.DeleteCountA,
                    growth + block.InsertCountB - block.DeleteCountA
                );
            }
            int end = Math.Min(at + Context, before.Length);
            yield return FormattableString.Invariant(
                $"@@ -{start + 1},{end - start} +{first.InsertStartB - lead + 1},{end - start + growth} @@\n{lines}{Marked(' ', before[at..end])}"
            );
        }
    }

    static string[] Lines(string text)
    {
        string[] parts = text.Split('\n');
        IEnumerable<string> ended = parts[..^1].Select(line => line + "\n");
        return parts[^1] == "" ? [.. ended] : [.. ended, parts[^1]];
    }

    static string Marked(char sign, IEnumerable<string> lines) =>
        string.Concat(
            lines.Select(line => line.EndsWith('\n') ? sign + line : $"{sign}{line}\n\\ No newline at end of file\n")
        );
}
