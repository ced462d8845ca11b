using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace RgCheck.Tests.Support;

/// <summary>
/// A program with its verdict. A case file's header gives its own, <c>// expect: clean</c>, and those of its twins,
/// which are the same file with a few replacements: <c>// twin name expects RG1003|RG1004: `old` -> `new`</c>.
/// </summary>
public sealed partial record Case(string Name, string Expected, string Source)
{
    /// <summary>Every case and twin under a folder of <c>Tests</c>, by name.</summary>
    public static IReadOnlyDictionary<string, Case> ReadFolder(string name)
    {
        string folder = Path.Combine(TestSolver.RepositoryRoot, "Tests", name);
        return Directory
            .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .SelectMany(ReadFile)
            .ToDictionary(each => each.Name);

        IEnumerable<Case> ReadFile(string path)
        {
            string withoutExtension = Path.ChangeExtension(Path.GetRelativePath(folder, path), null);
            return Read(withoutExtension.Replace('\\', '/'), File.ReadAllText(path));
        }
    }

    public static IEnumerable<Case> Read(string name, string text, string? header = null)
    {
        header ??= text;
        string source = HeaderLine().Replace(text, "");
        yield return new(name, Expectation().Match(header).Groups[1].Value, source);
        foreach (Match twin in Twin().Matches(header))
            yield return new(
                $"{name}/{twin.Groups[1].Value}",
                twin.Groups[2].Value,
                Replacement()
                    .Matches(twin.Groups[3].Value)
                    .Aggregate(source, (changed, edit) => Replace(changed, edit.Groups[1].Value, edit.Groups[2].Value))
            );
    }

    public static string Replace(string source, string old, string replacement) =>
        source.Split(old) is [var before, var after]
            ? before + replacement + after
            : throw new ArgumentException($"`{old}` must occur exactly once.", nameof(old));

    /// <summary>What is wrong with these diagnostics, or null if they are as expected.</summary>
    public string? Mismatch(ImmutableArray<Diagnostic> diagnostics)
    {
        ImmutableArray<Diagnostic> problems = diagnostics.Problems();
        string[] ids = [.. problems.Select(problem => problem.Id)];
        bool Any(string prefix) => ids.Any(id => id.StartsWith(prefix, StringComparison.Ordinal));
        bool met =
            Expected == "clean"
                ? ids.Length == 0
                    && (
                        !(
                            Source.Contains("[Verified", StringComparison.Ordinal)
                            || Source.Contains("[Scenario", StringComparison.Ordinal)
                        ) || diagnostics.Any(diagnostic => diagnostic.Id == "RG0007")
                    )
                : Expected.Split('|').Any(Any)
                    && !Any("CS")
                    && !Any("AD")
                    && !problems.Any(problem =>
                        problem.Message().Contains("fault in RgCheck", StringComparison.Ordinal)
                    )
                    && !(
                        Expected.StartsWith("RG2", StringComparison.Ordinal)
                        && !Expected.Contains("RG1", StringComparison.Ordinal)
                        && Any("RG1")
                    );
        return met
            ? null
            : $"{Name}: expected {Expected}, got {(problems.IsEmpty ? "nothing" : string.Join("\n    ", problems))}";
    }

    [GeneratedRegex(@"^// (expect:|twin) .*", RegexOptions.Multiline)]
    private static partial Regex HeaderLine();

    [GeneratedRegex(@"^// expect: (\S+)", RegexOptions.Multiline)]
    private static partial Regex Expectation();

    [GeneratedRegex(@"^// twin (\S+) expects (\S+): (.*)", RegexOptions.Multiline)]
    private static partial Regex Twin();

    [GeneratedRegex("`([^`]*)` -> `([^`]*)`")]
    private static partial Regex Replacement();
}
